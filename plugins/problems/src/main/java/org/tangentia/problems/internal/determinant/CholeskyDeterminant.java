package org.tangentia.problems.internal.determinant;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** The determinant at a symmetric positive definite X = RᵀR, from its Cholesky factor R. */
final class CholeskyDeterminant implements FactoredDeterminant {
  private final DMatrixRMaj factor;
  private final Backend backend;
  private final double logDeterminant;
  private @Nullable DMatrixRMaj inverse;

  private CholeskyDeterminant(DMatrixRMaj factor, Backend backend) {
    this.factor = factor;
    this.backend = backend;
    double sum = 0;
    for (int i = 0; i < factor.numRows; i++) {
      sum += Math.log(factor.get(i, i));
    }
    this.logDeterminant = 2 * sum;
  }

  /** Factors X. Returns nothing unless X is exactly symmetric and positive definite. */
  static Optional<FactoredDeterminant> of(DMatrixRMaj x, Backend backend) {
    if (!Matrices.isFinite(x) || !isSymmetric(x)) {
      return Optional.empty();
    }
    return backend.cholesky(x).map(factor -> new CholeskyDeterminant(factor, backend));
  }

  @Override
  public Backend.Determinant determinant() {
    return new Backend.Determinant(1, logDeterminant);
  }

  @Override
  public DMatrixRMaj cofactors() {
    return Matrices.scale(Math.exp(logDeterminant), inverse());
  }

  /** DC[U] = det X · (⟨X⁻¹, U⟩X⁻¹ − X⁻¹UᵀX⁻¹). */
  @Override
  public DMatrixRMaj cofactorDerivative(DMatrixRMaj u) {
    double d = Math.exp(logDeterminant);
    DMatrixRMaj w = inverse();
    return Matrices.combine(
        d * Matrices.dot(w, u), w, -d, backend.multiply(backend.multiplyTransposeB(w, u), w));
  }

  @Override
  public Optional<DoubleUnaryOperator> changeAlong(DMatrixRMaj p) {
    return isSymmetric(p) ? Optional.of(new ChangeAlongLine(p)) : Optional.empty();
  }

  private DMatrixRMaj inverse() {
    if (inverse == null) {
      DMatrixRMaj inverseFactor = backend.invertUpper(factor);
      inverse = backend.multiplyTransposeB(inverseFactor, inverseFactor);
    }
    return inverse;
  }

  private static boolean isSymmetric(DMatrixRMaj a) {
    int n = a.numRows;
    if (a.numCols != n) {
      return false;
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        if (a.data[i * n + j] != a.data[j * n + i]) {
          return false;
        }
      }
    }
    return true;
  }

  /** det(X + αP) = det X · ∏(1 + αλᵢ), where the λᵢ are the eigenvalues of R⁻ᵀPR⁻¹. */
  private final class ChangeAlongLine implements DoubleUnaryOperator {
    private final DMatrixRMaj p;
    private @Nullable DMatrixRMaj values;

    ChangeAlongLine(DMatrixRMaj p) {
      this.p = p;
    }

    @Override
    public double applyAsDouble(double alpha) {
      if (values == null) {
        values = backend.eigenvalues(DenseMatrices.whiten(factor, p, backend));
      }
      int sign = 1;
      double logRatio = 0;
      for (int i = 0; i < p.numRows; i++) {
        double t = alpha * values.get(i);
        if (t < -1) {
          sign = -sign;
          logRatio += Math.log(-1 - t);
        } else {
          logRatio += Math.log1p(t);
        }
      }
      double d = Math.exp(logDeterminant);
      // Near a ratio of 1, expm1 avoids cancellation. Elsewhere nothing cancels, and the
      // logarithms are added first because the ratio alone may overflow.
      return sign > 0 && logRatio < 1
          ? d * Math.expm1(logRatio)
          : sign * Math.exp(logDeterminant + logRatio) - d;
    }
  }
}
