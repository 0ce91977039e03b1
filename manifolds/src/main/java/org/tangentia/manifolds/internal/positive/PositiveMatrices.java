package org.tangentia.manifolds.internal.positive;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.manifolds.internal.ClosedFormGeodesics;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.Entrywise;
import org.tangentia.manifolds.internal.InwardDirections;
import org.tangentia.manifolds.internal.Messages;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The matrices of positive entries, with the metric ⟨U, V⟩ = Σ uv/x². The entrywise logarithm maps
 * them isometrically onto Euclidean space. The retraction is the exponential map, with parallel
 * transport.
 */
record PositiveMatrices(Shape shape) implements Manifold {
  // The metric squares the entries. Within these bounds, a square neither underflows nor overflows.
  private static final double MIN_ENTRY = 1e-150;
  private static final double MAX_ENTRY = 1e150;

  @Override
  public long dimension() {
    return shape.size();
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x);
  }

  /**
   * The exponential map x exp(u/x), entry by entry. Refuses a step that takes an entry out of
   * range.
   */
  static DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
    DMatrixRMaj y = Entrywise.map(x, u, (a, b) -> a * Math.exp(b / a));
    if (!(CommonOps_DDRM.elementMin(y) > MIN_ENTRY && CommonOps_DDRM.elementMax(y) < MAX_ENTRY)) {
      throw new NumericalException("the step takes an entry to 0 or infinity");
    }
    return y;
  }

  @Override
  public Retraction retraction() {
    return (space, p) ->
        Curves.of(
            alpha -> {
              DMatrixRMaj y = exp(space.point(), Matrices.scale(alpha, p));
              DMatrixRMaj ratio = Entrywise.divide(y, space.point());
              return Curves.step(y, v -> Entrywise.multiply(v, ratio));
            },
            () -> Entrywise.map(p, space.point(), (u, x) -> u * (u / x)));
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    DMatrixRMaj x = Matrices.gaussian(shape, random);
    return Entrywise.map(x, a -> Math.exp(a / 2));
  }

  @Override
  public double error(DMatrixRMaj x) {
    return CommonOps_DDRM.elementMin(x) > 0 ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return "it has the entry "
        + Messages.number(CommonOps_DDRM.elementMin(x))
        + ", which is not positive";
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return ClosedFormGeodesics.of(
        this, PositiveMatrices::exp, (x, y) -> Entrywise.map(x, y, (a, b) -> a * Math.log(b / a)));
  }

  @Override
  public Optional<Manifold> power(int count) {
    return Optional.of(new PositiveMatrices(new Shape(count * shape.rows(), shape.columns())));
  }

  private record Space(DMatrixRMaj point) implements TangentSpace {
    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return ambient;
    }

    @Override
    public DMatrixRMaj metric(DMatrixRMaj u) {
      return Entrywise.map(u, point, (a, x) -> a / x / x);
    }

    @Override
    public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
      return Entrywise.map(euclideanGradient, point, (g, x) -> g * x * x);
    }

    /** Hess f(x)[u] = x²∇²f(x)[u] + x∇f(x)u. */
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      DMatrixRMaj slopes = Entrywise.multiply(euclideanGradient, point);
      return Optional.of(
          (u, product) -> Matrices.add(gradient(product), 1, Entrywise.multiply(slopes, u)));
    }

    @Override
    public Optional<DMatrixSparseCSC> basis() {
      return Optional.of(CommonOps_DSCC.identity(point.getNumElements()));
    }

    @Override
    public Optional<DMatrixRMaj> inward(DMatrixRMaj euclideanGradient) {
      return InwardDirections.ofOrthant(point, euclideanGradient);
    }

    @Override
    public double scale() {
      return Math.sqrt(point.getNumElements());
    }
  }
}
