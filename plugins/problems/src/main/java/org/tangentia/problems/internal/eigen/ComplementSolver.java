package org.tangentia.problems.internal.eigen;

import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/**
 * The part of an {@link EigenPreconditioner} that acts on the orthogonal complement of span X.
 * There it approximates the inverse of 2μⱼ(B − λⱼI) for column j.
 */
interface ComplementSolver {
  /** Returns the whole preconditioner at a point: this part, plus the part within span X. */
  UnaryOperator<DMatrixRMaj> at(RitzEstimates estimates);
}
