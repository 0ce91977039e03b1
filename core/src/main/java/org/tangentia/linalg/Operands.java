package org.tangentia.linalg;

import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Shape;

/** Checks on the arguments and results of matrix operations. */
final class Operands {
  private Operands() {}

  static boolean isEmpty(DMatrixRMaj a) {
    return a.numRows == 0 || a.numCols == 0;
  }

  static void fit(boolean fits, String expression, DMatrix a, DMatrix b) {
    if (!fits) {
      throw new IllegalArgumentException(
          "cannot form " + expression + ": A is " + Shape.of(a) + " and B is " + Shape.of(b));
    }
  }

  static void square(String operation, DMatrix a) {
    if (a.getNumRows() != a.getNumCols()) {
      throw new IllegalArgumentException(operation + " needs a square matrix, not " + Shape.of(a));
    }
  }

  static void finite(String operation, DMatrixRMaj a) {
    if (!Matrices.isFinite(a)) {
      throw new NumericalException(operation + " was given NaN or infinity");
    }
  }

  /** Returns a result computed from finite input, unless it overflowed. */
  static DMatrixRMaj representable(String operation, DMatrixRMaj result) {
    if (!Matrices.isFinite(result)) {
      throw new NumericalException(operation + " overflowed");
    }
    return result;
  }

  static void open(boolean closed) {
    if (closed) {
      throw new IllegalStateException("the operator is closed");
    }
  }

  /** Returns the binary exponent of the largest entry, such that 2^±exponent are both normal. */
  static int exponent(DMatrixRMaj a) {
    int exponent = Math.getExponent(CommonOps_DDRM.elementMaxAbs(a));
    return Math.max(-1022, Math.min(1022, exponent));
  }

  /** Returns 2^exponent A, which is exact short of underflow and overflow. */
  static DMatrixRMaj shift(DMatrixRMaj a, int exponent) {
    return Matrices.scale(Math.scalb(1.0, exponent), a);
  }
}
