package org.tangentia.formula.internal.eval;

import java.util.function.DoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.formula.internal.graph.Distance;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.TangentSpace;

/**
 * The squared distance between two points of a manifold, which stand one above the other in a
 * matrix. A matrix off the manifold, as a line search tries them, stands for its projection. So the
 * Euclidean gradient is tangent, and follows from the logarithm.
 */
final class SquaredDistance {
  /** The relative step of a central difference: about ∛ε, which leaves an error near 1e-10. */
  private static final double STEP = 1e-5;

  private final Manifold manifold;
  private final Geodesics geodesics;
  private final boolean bothVary;

  SquaredDistance(Distance distance) {
    manifold = distance.manifold();
    geodesics = manifold.geodesics().orElseThrow();
    bothVary = distance.bothVary();
  }

  private static DMatrixRMaj half(DMatrixRMaj pair, int which) {
    return MatrixFunctions.member(pair, 2, which);
  }

  private DMatrixRMaj point(DMatrixRMaj pair, int which) {
    return manifold.projectPoint(half(pair, which));
  }

  double value(DMatrixRMaj pair) {
    return Math.pow(geodesics.distance(point(pair, 0), point(pair, 1)), 2);
  }

  DMatrixRMaj gradient(DMatrixRMaj pair) {
    return gradient(point(pair, 0), point(pair, 1));
  }

  private DMatrixRMaj gradient(DMatrixRMaj x, DMatrixRMaj y) {
    return CommonOps_DDRM.concatRowsMulti(
        gradientInFirst(x, y), bothVary ? gradientInFirst(y, x) : y.createLike());
  }

  /** The Riemannian gradient is −2 logₓ y. */
  private DMatrixRMaj gradientInFirst(DMatrixRMaj x, DMatrixRMaj y) {
    TangentSpace space = manifold.at(x);
    return Matrices.scale(-2, space.project(space.metric(geodesics.log(x, y))));
  }

  /** A manifold gives no derivative of its logarithm, so this is a central difference. */
  DMatrixRMaj hessian(DMatrixRMaj pair, DMatrixRMaj direction) {
    TangentSpace first = manifold.at(point(pair, 0));
    TangentSpace second = manifold.at(point(pair, 1));
    DMatrixRMaj u = first.project(half(direction, 0));
    DMatrixRMaj v = second.project(half(direction, 1));
    double h = STEP / Math.max(first.norm(u) / first.scale(), second.norm(v) / second.scale());
    if (h == Double.POSITIVE_INFINITY) {
      return pair.createLike();
    }
    DoubleFunction<DMatrixRMaj> along =
        t -> gradient(moved(first, t, u), bothVary ? moved(second, t, v) : second.point());
    return Matrices.combine(0.5 / h, along.apply(h), -0.5 / h, along.apply(-h));
  }

  private DMatrixRMaj moved(TangentSpace space, double t, DMatrixRMaj u) {
    return manifold.retraction().curve(space, Matrices.scale(t, u)).at(1).point();
  }
}
