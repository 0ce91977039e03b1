package org.tangentia.problems.internal.eigen;

import org.ejml.data.DMatrix;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Operator;

/**
 * The symmetric matrix A of an eigenvalue problem.
 *
 * @param operator multiplies by A on the back end
 * @param context gives the preconditioner its setting and the back end
 */
record PreparedMatrix(DMatrix matrix, Operator operator, Context context) {
  static PreparedMatrix of(DMatrix matrix, Context context) {
    return new PreparedMatrix(matrix, context.operator(matrix, true), context);
  }

  Backend backend() {
    return context.backend();
  }
}
