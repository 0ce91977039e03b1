package org.tangentia.manifolds.internal.group;

import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.Decorator;
import org.tangentia.manifolds.internal.euclidean.LinearSubspace;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/**
 * The invertible matrices, as an open subset of the square ones. {@link LeftInvariantMetric} gives
 * them the metric of a group.
 */
record Invertible(LinearSubspace base, Backend backend) implements Decorator {
  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return base.at(x);
  }

  /**
   * X(I + A + A²/2) for A = X⁻¹αP. The polynomial 1 + λ + λ²/2 has no real root, so a step keeps
   * the sign of the determinant.
   */
  @Override
  public Retraction retraction() {
    return (space, p) -> {
      DMatrixRMaj x = space.point();
      DMatrixRMaj acceleration = backend.multiply(p, backend.solve(x, p));
      return Curves.of(
          alpha -> {
            DMatrixRMaj y = Matrices.add(x, alpha, Matrices.add(p, alpha / 2, acceleration));
            if (backend.determinant(y).sign() != backend.determinant(x).sign()) {
              throw new NumericalException(
                  "the step ends at a matrix that is numerically singular");
            }
            return Curves.step(y, v -> backend.multiply(y, backend.solve(x, v)));
          },
          () -> acceleration);
    };
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return new SpecialLinear(shape(), backend).randomPoint(random);
  }

  @Override
  public double error(DMatrixRMaj x) {
    return backend.determinant(x).sign() == 0 ? Double.POSITIVE_INFINITY : 0;
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return "it is singular";
  }
}
