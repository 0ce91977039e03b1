package org.tangentia.manifolds.internal.sphere;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.ScalarFunctions;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;

/** The geodesics of a product of spheres, which follow a great circle on each. */
public final class SphereGeodesics {
  /** Below this ‖x + y‖², the sum is a few ε long: y is −x to rounding. */
  private static final double ANTIPODAL = 1e-30;

  private final SphereProduct spheres;
  private final StridedVectors vectors;

  public SphereGeodesics(SphereProduct spheres) {
    this.spheres = spheres;
    this.vectors = spheres.vectors();
  }

  /**
   * The geodesic γ(α)ₖ = cₖxₖ + dₖpₖ, where cₖ = cos(α‖pₖ‖) and dₖ = sin(α‖pₖ‖)/‖pₖ‖. Its parallel
   * transport takes vₖ to vₖ + ⟨pₖ, vₖ⟩((cₖ − 1)pₖ/‖pₖ‖² − dₖxₖ).
   */
  Retraction.Curve greatCircles(DMatrixRMaj x, DMatrixRMaj p) {
    double[] squares = vectors.dots(p, p);
    return Curves.of(
        alpha -> {
          double[] c = new double[vectors.count()];
          double[] d = new double[vectors.count()];
          for (int k = 0; k < vectors.count(); k++) {
            double angle = alpha * Math.sqrt(squares[k]);
            c[k] = Math.cos(angle);
            d[k] = alpha * ScalarFunctions.sinc(angle);
          }
          return Curves.step(
              spheres.projectPoint(vectors.combine(k -> c[k], x, k -> d[k], p)),
              v -> {
                double[] along = vectors.dots(p, v);
                IntToDoubleFunction ofP =
                    k -> squares[k] == 0 ? 0 : along[k] * (c[k] - 1) / squares[k];
                return Matrices.add(v, 1, vectors.combine(ofP, p, k -> -along[k] * d[k], x));
              });
        },
        () -> spheres.acceleration(x, p));
  }

  /** The exponential map of each sphere: cos‖uₖ‖ xₖ + sinc‖uₖ‖ uₖ. */
  public DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
    double[] squares = vectors.dots(u, u);
    return spheres.projectPoint(
        vectors.combine(
            k -> Math.cos(Math.sqrt(squares[k])),
            x,
            k -> ScalarFunctions.sinc(Math.sqrt(squares[k])),
            u));
  }

  /**
   * The logarithmic map of each sphere. The angle is 2 atan(‖x − y‖/‖x + y‖), which is free of
   * cancellation. Between antipodes every direction is a shortest one, and a fixed one is taken.
   */
  public DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y) {
    DMatrixRMaj difference = Matrices.add(y, -1, x);
    DMatrixRMaj sum = Matrices.add(y, 1, x);
    double[] differenceSquares = vectors.dots(difference, difference);
    double[] sumSquares = vectors.dots(sum, sum);
    IntPredicate antipodal = k -> sumSquares[k] < ANTIPODAL;
    // y − x and y + x have the same tangent part, and the shorter gives it more accurately.
    // That is y − x up to a right angle, where ‖y − x‖² = 2.
    DMatrixRMaj shorter =
        vectors.combine(
            k -> differenceSquares[k] <= 2 ? 1 : 0,
            difference,
            k -> differenceSquares[k] <= 2 ? 0 : 1,
            sum);
    DMatrixRMaj direction =
        spheres.tangentPart(
            x,
            vectors.combine(
                k -> 1,
                shorter,
                k -> antipodal.test(k) ? 1 : 0,
                MatrixAlgebra.fixedGaussian(spheres.shape())));
    double[] squares = vectors.dots(direction, direction);
    return vectors.combine(
        k ->
            squares[k] == 0
                ? 0
                : 2
                    * Math.atan2(Math.sqrt(differenceSquares[k]), Math.sqrt(sumSquares[k]))
                    / Math.sqrt(squares[k]),
        direction,
        k -> 0,
        x);
  }
}
