/** Methods that step along the gradients of random batches of a finite sum. */
@NullMarked
package org.tangentia.solvers.internal.stochastic;

import org.jspecify.annotations.NullMarked;
