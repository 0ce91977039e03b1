/** The iteration: evaluating, counting, stopping. */
@NullMarked
package org.tangentia.internal.engine;

import org.jspecify.annotations.NullMarked;
