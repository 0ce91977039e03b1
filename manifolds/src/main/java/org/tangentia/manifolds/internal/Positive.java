package org.tangentia.manifolds.internal;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Context;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/** Matrices of positive entries, with ⟨U, V⟩ = Σ uv/x², in which ln x is a straight coordinate. */
record Positive(Shape shape) implements Manifold {
  @Override
  public long dimension() {
    return shape.size();
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x);
  }

  /** Returns x exp(u/x), or refuses a step so long that an entry's square leaves the doubles. */
  static DMatrixRMaj grow(DMatrixRMaj x, DMatrixRMaj u) {
    DMatrixRMaj y = Curves.entrywise(x, u, (a, b) -> a * Math.exp(b / a));
    if (!(CommonOps_DDRM.elementMin(y) > 1e-150 && CommonOps_DDRM.elementMax(y) < 1e150)) {
      throw new NumericalException("the step takes an entry to 0 or infinity");
    }
    return y;
  }

  @Override
  public Retraction retraction() {
    return (space, p) ->
        Curves.of(
            alpha -> {
              DMatrixRMaj y = grow(space.point(), Matrices.scale(alpha, p));
              DMatrixRMaj ratio = Curves.entrywise(y, space.point(), (a, b) -> a / b);
              return Curves.step(y, v -> Curves.entrywise(v, ratio, (a, b) -> a * b));
            },
            () -> Curves.entrywise(p, space.point(), (u, x) -> u * (u / x)));
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    DMatrixRMaj x = Matrices.gaussian(shape, random);
    return Curves.entrywise(x, x, (a, unused) -> Math.exp(a / 2));
  }

  @Override
  public double error(DMatrixRMaj x) {
    return CommonOps_DDRM.elementMin(x) > 0 ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return "it has the entry "
        + Words.number(CommonOps_DDRM.elementMin(x))
        + ", which is not positive";
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return Curves.geodesics(
        this, Positive::grow, (x, y) -> Curves.entrywise(x, y, (a, b) -> a * Math.log(b / a)));
  }

  @Override
  public Optional<Manifold> power(int count) {
    return Optional.of(new Positive(new Shape(count * shape.rows(), shape.columns())));
  }

  private record Space(DMatrixRMaj point) implements TangentSpace {
    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return ambient;
    }

    @Override
    public DMatrixRMaj metric(DMatrixRMaj u) {
      return Curves.entrywise(u, point, (a, x) -> a / x / x);
    }

    @Override
    public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
      return Curves.entrywise(euclideanGradient, point, (g, x) -> g * x * x);
    }

    /** Hess f(x)[u] = x²∇²f(x)[u] + x∇f(x)u. */
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      DMatrixRMaj slopes = Curves.entrywise(euclideanGradient, point, (g, x) -> g * x);
      return Optional.of(
          (u, product) ->
              Matrices.add(gradient(product), 1, Curves.entrywise(slopes, u, (a, b) -> a * b)));
    }

    @Override
    public Optional<DMatrixRMaj> inward(DMatrixRMaj euclideanGradient) {
      return Positive.inward(point, euclideanGradient);
    }

    @Override
    public double scale() {
      return Math.sqrt(point.getNumElements());
    }
  }

  /** Provides {@code positive}. */
  public static final class Factory extends ManifoldProvider {
    public Factory() {
      super(
          "positive",
          "Matrices whose entries are all positive",
          Sizes.ROWS,
          Sizes.COLUMNS.orElse(1));
    }

    @Override
    public Manifold create(Context context) {
      return new Positive(
          Shapes.checked(context.get(Sizes.ROWS), context.get(Sizes.COLUMNS), context, Sizes.ROWS));
    }
  }

  /** Returns the negative entries of a gradient, made positive and as large as x. */
  static Optional<DMatrixRMaj> inward(DMatrixRMaj x, DMatrixRMaj gradient) {
    return Curves.asLargeAs(
        x, Curves.entrywise(gradient, gradient, (g, unused) -> Math.max(0, -g)));
  }
}
