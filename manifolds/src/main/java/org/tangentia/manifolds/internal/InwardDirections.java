package org.tangentia.manifolds.internal;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.TangentSpace;

/**
 * Descent directions that lead away from the boundary of a cone, for {@link TangentSpace#inward}.
 * Each is the part of the negative gradient that lies in the cone, scaled to the norm of the point.
 */
public final class InwardDirections {
  private InwardDirections() {}

  /** For the positive definite cone: the positive semidefinite part of −gradient. */
  public static Optional<DMatrixRMaj> ofDefiniteCone(
      MatrixAlgebra algebra, DMatrixRMaj x, DMatrixRMaj gradient) {
    return asLargeAs(x, algebra.eigendecompose(gradient).apply(value -> Math.max(0, -value)));
  }

  /** For the positive orthant: the positive entries of −gradient. */
  public static Optional<DMatrixRMaj> ofOrthant(DMatrixRMaj x, DMatrixRMaj gradient) {
    return asLargeAs(x, Entrywise.map(gradient, g -> Math.max(0, -g)));
  }

  /** Scales a direction to the norm of x. Returns nothing if the direction is zero. */
  private static Optional<DMatrixRMaj> asLargeAs(DMatrixRMaj x, DMatrixRMaj direction) {
    double factor = Matrices.norm(x) / Matrices.norm(direction);
    return Double.isFinite(factor)
        ? Optional.of(Matrices.scale(factor, direction))
        : Optional.empty();
  }
}
