package org.tangentia.manifolds.internal.euclidean;

import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.ClosedFormGeodesics;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.Messages;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * A linear subspace that is moved away from the origin.
 *
 * @param nearest the point that is nearest to the origin
 */
record AffineSubspace(LinearSubspace directions, DMatrixRMaj nearest) implements Manifold {
  @Override
  public Shape shape() {
    return directions.shape();
  }

  @Override
  public long dimension() {
    return directions.dimension();
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return directions.at(x);
  }

  /** The projection keeps the rounding errors of many steps from adding up. */
  @Override
  public Retraction retraction() {
    return (space, p) -> Curves.projectedLine(space.point(), p, this::projectPoint, p::createLike);
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return projectPoint(Matrices.gaussian(shape(), random));
  }

  @Override
  public double error(DMatrixRMaj x) {
    double distance = Matrices.norm(Matrices.add(x, -1, projectPoint(x)));
    return distance == 0 ? 0 : distance / Math.max(Matrices.norm(x), Matrices.norm(nearest));
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    return Matrices.add(nearest, 1, directions.projectPoint(x));
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return "it is "
        + Messages.number(Matrices.norm(Matrices.add(x, -1, projectPoint(x))))
        + " away from the nearest point";
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return ClosedFormGeodesics.straightLines(this);
  }
}
