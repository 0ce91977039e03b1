package org.tangentia.spi;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/**
 * The condition c(x) = 0, or c(x) ≤ 0, on each entry of a smooth matrix c(x). Implementations are
 * immutable and thread-safe, and change no argument.
 */
public interface Constraint {
  /** Returns c(x) = 0, given c and (x, w) ↦ ∇⟨w, c(x)⟩. */
  static Constraint equalToZero(
      UnaryOperator<DMatrixRMaj> values, BinaryOperator<DMatrixRMaj> gradient) {
    return new LambdaConstraint(true, values, gradient);
  }

  /** Returns c(x) ≤ 0, given c and (x, w) ↦ ∇⟨w, c(x)⟩. */
  static Constraint atMostZero(
      UnaryOperator<DMatrixRMaj> values, BinaryOperator<DMatrixRMaj> gradient) {
    return new LambdaConstraint(false, values, gradient);
  }

  /** Whether c(x) must be 0, and not merely at most 0. */
  boolean isEquality();

  /** Returns c(x), which has one shape for all x. */
  DMatrixRMaj values(DMatrixRMaj x);

  /** Returns the Euclidean gradient of x ↦ ⟨w, c(x)⟩, for weights w in the shape of c. */
  DMatrixRMaj gradient(DMatrixRMaj x, DMatrixRMaj w);
}
