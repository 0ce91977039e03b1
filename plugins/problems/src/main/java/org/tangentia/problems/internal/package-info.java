/** Ready-made objectives. Each is reached by name, through its provider. */
@NullMarked
package org.tangentia.problems.internal;

import org.jspecify.annotations.NullMarked;
