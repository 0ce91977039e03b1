package org.tangentia.manifolds.internal.group;

import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.Decorator;
import org.tangentia.manifolds.internal.euclidean.LinearSubspace;
import org.tangentia.spi.Backend;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/**
 * The invertible matrices, as an open subset of the square ones. A step may pass the singular
 * matrices. A metric that kept them at a distance would trap a run beside them.
 */
record Invertible(LinearSubspace base, Backend backend) implements Decorator {
  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return base.at(x);
  }

  @Override
  public Retraction retraction() {
    return (space, p) ->
        Curves.of(
            alpha -> {
              Retraction.Step step = base.retraction().curve(space, p).at(alpha);
              if (error(step.point()) > 0) {
                throw new NumericalException("the step ends at a singular matrix");
              }
              return step;
            },
            p::createLike);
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
