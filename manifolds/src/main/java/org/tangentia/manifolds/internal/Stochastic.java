package org.tangentia.manifolds.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * Positive matrices whose columns sum to 1, and if {@code doubly} their rows too, with Fisher's
 * metric ⟨U, V⟩ = Σ uv/x. It makes √X a part of a sphere, and the retraction scales (√X + P/2√X)²
 * to those sums. So a step is reflected at an edge, and a minimum there is as smooth as any other.
 */
record Stochastic(Shape shape, boolean doubly, Backend backend) implements Manifold {
  private static final int MAX_SCALINGS = 60;
  private static final double RIDGE = 1e-15;
  private static final double LEAST_ENTRY = 1e-100;

  @Override
  public long dimension() {
    return (shape.rows() - 1L) * (shape.columns() - (doubly ? 1 : 0));
  }

  private static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    return Curves.entrywise(a, b, (s, t) -> s * t);
  }

  private static DMatrixRMaj over(DMatrixRMaj a, DMatrixRMaj b) {
    return Curves.entrywise(a, b, (s, t) -> s / t);
  }

  private static DMatrixRMaj columnSums(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(CommonOps_DDRM.sumCols(a, null), null);
  }

  private static DMatrixRMaj rowSums(DMatrixRMaj a) {
    return CommonOps_DDRM.sumRows(a, null);
  }

  /**
   * Returns M with mᵢⱼ = aᵢ + bⱼ, or bⱼ alone, such that X ∘ M has the given row and column sums.
   */
  private DMatrixRMaj multipliers(DMatrixRMaj x, DMatrixRMaj rows, DMatrixRMaj columns) {
    DMatrixRMaj a = rows.createLike();
    DMatrixRMaj b = over(columns, columnSums(x));
    if (doubly) {
      DMatrixRMaj scaled = x.copy();
      CommonOps_DDRM.divideRows(rowSums(x).data, scaled);
      // A constant may move from a to b. Adding 11ᵀ/n picks the b with sum 0.
      DMatrixRMaj system =
          backend.multiplyAdd(
              -1,
              CommonOps_DDRM.transpose(x, null),
              scaled,
              CommonOps_DDRM.diag(columnSums(x).data));
      CommonOps_DDRM.add(system, 1.0 / x.numCols);
      // Near a permutation, the system is singular to rounding.
      CommonOps_DDRM.addEquals(system, RIDGE, CommonOps_DDRM.identity(x.numCols));
      b =
          backend.solve(
              system, Matrices.add(columns, -1, backend.multiplyTransposeA(scaled, rows)));
      a = backend.multiplyAdd(-1, scaled, b, over(rows, rowSums(x)));
    }
    return spread(a, b);
  }

  private DMatrixRMaj spread(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj m = new DMatrixRMaj(shape.rows(), shape.columns());
    Arrays.setAll(m.data, k -> a.data[k / m.numCols] + b.data[k % m.numCols]);
    return m;
  }

  /** The projection onto the tangent space that is orthogonal in the metric. */
  private DMatrixRMaj tangentPart(DMatrixRMaj x, DMatrixRMaj z) {
    return Matrices.add(z, -1, times(x, multipliers(x, rowSums(z), columnSums(z))));
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new TangentSpace() {
      @Override
      public DMatrixRMaj point() {
        return x;
      }

      @Override
      public DMatrixRMaj project(DMatrixRMaj ambient) {
        DMatrixRMaj none = new DMatrixRMaj(Math.max(x.numRows, x.numCols), 1);
        DMatrixRMaj centred =
            Matrices.add(ambient, -1.0 / x.numRows, spread(none, columnSums(ambient)));
        return doubly
            ? Matrices.add(centred, -1.0 / x.numCols, spread(rowSums(centred), none))
            : centred;
      }

      @Override
      public DMatrixRMaj metric(DMatrixRMaj u) {
        return over(u, x);
      }

      @Override
      public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
        return tangentPart(x, times(x, euclideanGradient));
      }

      /** Hess f(X)[U] is the tangent part of X ∘ ∇²f(X)[U] + ½ U ∘ grad f(X)/X. */
      @Override
      public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
        DMatrixRMaj rates = over(gradient(euclideanGradient), x);
        return Optional.of(
            (u, product) -> tangentPart(x, Matrices.add(times(x, product), 0.5, times(u, rates))));
      }

      @Override
      public Optional<DMatrixRMaj> inward(DMatrixRMaj euclideanGradient) {
        return Positive.inward(x, over(gradient(euclideanGradient), x));
      }

      @Override
      public double scale() {
        return Math.sqrt(x.numCols);
      }
    };
  }

  @Override
  public Retraction retraction() {
    return (space, p) ->
        Curves.of(
            alpha -> {
              DMatrixRMaj x = space.point();
              DMatrixRMaj growth = Curves.entrywise(p, x, (u, a) -> 1 + 0.5 * alpha * u / a);
              DMatrixRMaj y =
                  projectPoint(
                      Curves.entrywise(x, growth, (a, g) -> Math.max(a * g * g, LEAST_ENTRY)));
              // A velocity is carried as one of √X, whose sign a reflection changes.
              DMatrixRMaj ratio =
                  Curves.entrywise(over(y, x), growth, (r, g) -> Math.copySign(Math.sqrt(r), g));
              return Curves.step(y, v -> tangentPart(y, times(v, ratio)));
            },
            () ->
                tangentPart(space.point(), Matrices.scale(0.5, times(p, over(p, space.point())))));
  }

  /**
   * Sinkhorn's scaling, each sweep followed by a Newton step, since alone it crawls near the
   * boundary.
   */
  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    DMatrixRMaj y = x.copy();
    for (int sweep = 0; sweep < MAX_SCALINGS; sweep++) {
      if (doubly) {
        CommonOps_DDRM.divideRows(rowSums(y).data, y);
      }
      CommonOps_DDRM.divideCols(y, columnSums(y).data);
      if (error(y) <= 2 * Math.ulp(1.0) * (2 + Math.sqrt(y.numRows))) {
        return y;
      }
      DMatrixRMaj m =
          multipliers(
              y,
              CommonOps_DDRM.subtract(1, rowSums(y), null),
              CommonOps_DDRM.subtract(1, columnSums(y), null));
      y =
          Positive.grow(
              y, Matrices.scale(1 / Math.max(1, CommonOps_DDRM.elementMaxAbs(m)), times(y, m)));
    }
    throw new NumericalException("no scaling of the rows and columns was found");
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return projectPoint(new Positive(shape).randomPoint(random));
  }

  /** Returns the largest distance of a sum from 1, or infinity if an entry is not positive. */
  @Override
  public double error(DMatrixRMaj x) {
    DoubleStream sums =
        DoubleStream.concat(
            Arrays.stream(columnSums(x).data),
            doubly ? Arrays.stream(rowSums(x).data) : DoubleStream.empty());
    return new Positive(shape).error(x) + sums.map(sum -> Math.abs(sum - 1)).max().orElseThrow();
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return CommonOps_DDRM.elementMin(x) > 0
        ? "a sum of its entries differs from 1 by " + Words.number(error(x))
        : new Positive(shape).defect(x);
  }

  /** x ↦ 2√x takes the simplex isometrically into a sphere. A long geodesic leaves the interior. */
  @Override
  public Optional<Geodesics> geodesics() {
    Spheres spheres = new Spheres(Subspace.all(shape), shape.columns(), 1, shape.columns());
    UnaryOperator<DMatrixRMaj> root = x -> Curves.entrywise(x, x, (a, unused) -> Math.sqrt(a));
    BinaryOperator<DMatrixRMaj> exp =
        (x, u) -> {
          DMatrixRMaj s = spheres.exp(root.apply(x), Matrices.scale(0.5, over(u, root.apply(x))));
          return times(s, s);
        };
    return doubly
        ? Optional.empty()
        : Curves.geodesics(
            this,
            exp,
            (x, y) ->
                Matrices.scale(2, times(root.apply(x), spheres.log(root.apply(x), root.apply(y)))));
  }

  /** Provides {@code simplex}. */
  public static final class Simplex extends ManifoldProvider {
    public Simplex() {
      super(
          "simplex",
          "Columns of n positive numbers that sum to 1",
          Sizes.SIZE,
          Sizes.COLUMNS.orElse(1));
    }

    @Override
    public Manifold create(Context context) {
      return new Stochastic(
          Shapes.checked(context.get(Sizes.SIZE), context.get(Sizes.COLUMNS), context, Sizes.SIZE),
          false,
          context.backend());
    }
  }

  /** Provides {@code doubly-stochastic}. */
  public static final class Doubly extends ManifoldProvider {
    public Doubly() {
      super(
          "doubly-stochastic",
          "Positive n x n matrices whose rows and columns sum to 1",
          Sizes.SIZE);
    }

    @Override
    public Manifold create(Context context) {
      return new Stochastic(
          Shapes.checked(context.get(Sizes.SIZE), context.get(Sizes.SIZE), context, Sizes.SIZE),
          true,
          context.backend());
    }
  }
}
