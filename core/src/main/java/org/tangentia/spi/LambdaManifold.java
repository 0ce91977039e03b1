package org.tangentia.spi;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.Matrices;
import org.tangentia.linalg.NumericalException;
import org.tangentia.linalg.Shape;

/** The manifold behind {@link Manifold#of}. */
record LambdaManifold(
    Shape shape,
    long dimension,
    BinaryOperator<DMatrixRMaj> projection,
    UnaryOperator<DMatrixRMaj> mending)
    implements Manifold {
  private record Space(DMatrixRMaj point, BinaryOperator<DMatrixRMaj> projection)
      implements TangentSpace {
    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return projection.apply(point, ambient);
    }
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x, projection);
  }

  @Override
  public Retraction retraction() {
    return (space, p) -> alpha -> Retraction.Step.to(mend(Matrices.add(space.point(), alpha, p)));
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return mend(Matrices.gaussian(shape, random));
  }

  @Override
  public DMatrixRMaj mend(DMatrixRMaj x) {
    return mending.apply(x);
  }

  @Override
  public double error(DMatrixRMaj x) {
    try {
      DMatrixRMaj point = mend(x);
      double gap = Matrices.norm(Matrices.add(x, -1, point));
      double error = gap == 0 ? 0 : gap / Matrices.norm(point);
      return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
    } catch (NumericalException e) {
      return Double.POSITIVE_INFINITY;
    }
  }
}
