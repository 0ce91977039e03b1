/** Methods for equality and inequality constraints. */
@NullMarked
package org.tangentia.solvers.internal.constrained;

import org.jspecify.annotations.NullMarked;
