/** Methods for sums of squares. */
@NullMarked
package org.tangentia.solvers.internal.leastsquares;

import org.jspecify.annotations.NullMarked;
