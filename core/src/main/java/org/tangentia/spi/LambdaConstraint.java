package org.tangentia.spi;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/** The constraint behind {@link Constraint#equalToZero} and {@link Constraint#atMostZero}. */
record LambdaConstraint(
    boolean isEquality, UnaryOperator<DMatrixRMaj> function, BinaryOperator<DMatrixRMaj> derivative)
    implements Constraint {
  @Override
  public DMatrixRMaj values(DMatrixRMaj x) {
    return function.apply(x).copy();
  }

  @Override
  public DMatrixRMaj gradient(DMatrixRMaj x, DMatrixRMaj w) {
    return derivative.apply(x, w).copy();
  }
}
