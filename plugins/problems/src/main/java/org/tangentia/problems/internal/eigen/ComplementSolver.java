package org.tangentia.problems.internal.eigen;

import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/** Inverts 2μⱼ(B − λⱼ) roughly outside span X, for an {@link EigenPreconditioner}. */
interface ComplementSolver {
  /** Returns the whole preconditioner at a point: this part, plus the frame's inside span X. */
  UnaryOperator<DMatrixRMaj> at(RitzEstimates frame);
}
