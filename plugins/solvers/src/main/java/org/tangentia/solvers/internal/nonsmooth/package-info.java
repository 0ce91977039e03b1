/** Methods for costs that are not differentiable everywhere. */
@NullMarked
package org.tangentia.solvers.internal.nonsmooth;

import org.jspecify.annotations.NullMarked;
