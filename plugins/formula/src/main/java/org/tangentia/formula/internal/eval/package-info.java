/** Computes the values of nodes on demand, as dense or sparse matrices. */
@NullMarked
package org.tangentia.formula.internal.eval;

import org.jspecify.annotations.NullMarked;
