package org.tangentia.manifolds.internal;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;

/** Operations on matrices, entry by entry. */
public final class Entrywise {
  private Entrywise() {}

  /** Returns the matrix of f(aᵢⱼ). */
  public static DMatrixRMaj map(DMatrixRMaj a, DoubleUnaryOperator f) {
    DMatrixRMaj result = a.createLike();
    Arrays.setAll(result.data, i -> f.applyAsDouble(a.data[i]));
    return result;
  }

  /** Returns the matrix of f(aᵢⱼ, bᵢⱼ), for two matrices of one shape. */
  public static DMatrixRMaj map(DMatrixRMaj a, DMatrixRMaj b, DoubleBinaryOperator f) {
    DMatrixRMaj result = a.createLike();
    Arrays.setAll(result.data, i -> f.applyAsDouble(a.data[i], b.data[i]));
    return result;
  }

  /** Returns the Hadamard product A ∘ B. */
  public static DMatrixRMaj multiply(DMatrixRMaj a, DMatrixRMaj b) {
    return map(a, b, (s, t) -> s * t);
  }

  /** Returns the matrix of aᵢⱼ/bᵢⱼ. */
  public static DMatrixRMaj divide(DMatrixRMaj a, DMatrixRMaj b) {
    return map(a, b, (s, t) -> s / t);
  }
}
