/** Line searches. */
@NullMarked
package org.tangentia.linesearch.internal;

import org.jspecify.annotations.NullMarked;
