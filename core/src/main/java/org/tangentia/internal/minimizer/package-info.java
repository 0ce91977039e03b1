/** The loop that runs every solver, with its state and its result. */
@NullMarked
package org.tangentia.internal.minimizer;

import org.jspecify.annotations.NullMarked;
