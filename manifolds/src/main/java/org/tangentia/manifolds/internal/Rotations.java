package org.tangentia.manifolds.internal;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Context;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * Rotations of Rⁿ, stacked one below the other, with the metric of the matrix space. A tangent
 * vector at X is ΩX for a skew Ω. No object is made per rotation.
 */
record Rotations(int n, int count, Field field) implements Manifold {
  @Override
  public Shape shape() {
    return new Shape(count * n, n);
  }

  @Override
  public long dimension() {
    return (long) count * n * (n - 1) / 2;
  }

  /** Returns AₖBₖᵀ for each block. */
  private DMatrixRMaj outer(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj c = a.createLike();
    for (int row = 0; row < a.numRows; row++) {
      int top = row - row % n;
      for (int j = 0; j < n; j++) {
        c.data[row * n + j] = dot(a, row, b, top + j);
      }
    }
    return c;
  }

  private double dot(DMatrixRMaj a, int i, DMatrixRMaj b, int j) {
    double sum = 0;
    for (int k = 0; k < n; k++) {
      sum += a.data[i * n + k] * b.data[j * n + k];
    }
    return sum;
  }

  /** Row i of a ← that row + β · row j of b. */
  private void addRow(DMatrixRMaj a, int i, double beta, DMatrixRMaj b, int j) {
    for (int k = 0; k < n; k++) {
      a.data[i * n + k] += beta * b.data[j * n + k];
    }
  }

  /** Returns Zₖ − sym(Sₖ)Xₖ for each block. */
  private DMatrixRMaj less(DMatrixRMaj z, DMatrixRMaj s, DMatrixRMaj x) {
    DMatrixRMaj result = z.copy();
    for (int row = 0; row < z.numRows; row++) {
      int top = row - row % n;
      for (int j = 0; j < n; j++) {
        addRow(
            result,
            row,
            -0.5 * (s.data[row * n + j] + s.data[(top + j) * n + row - top]),
            x,
            top + j);
      }
    }
    return result;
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
        return less(ambient, outer(ambient, x), x);
      }

      /** Hess f(X)[U] = P(∇²f(X)[U] − sym(∇f(X)Xᵀ)U). */
      @Override
      public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
        DMatrixRMaj multipliers = outer(euclideanGradient, x);
        return Optional.of((u, product) -> project(less(product, multipliers, u)));
      }
    };
  }

  /**
   * Orthonormalizes the rows of X + αP. So γ''(0) = −TX, where T is lower triangular and sym T =
   * PPᵀ.
   */
  @Override
  public Retraction retraction() {
    return (space, p) ->
        Curves.of(
            alpha -> Retraction.Step.to(projectPoint(Matrices.add(space.point(), alpha, p))),
            () -> {
              DMatrixRMaj acceleration = p.createLike();
              for (int row = 0; row < p.numRows; row++) {
                for (int j = row - row % n; j <= row; j++) {
                  addRow(
                      acceleration,
                      row,
                      (j == row ? -1 : -2) * dot(p, row, p, j),
                      space.point(),
                      j);
                }
              }
              return acceleration;
            });
  }

  /** Gram and Schmidt's method, twice. It keeps the sign of each determinant. */
  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    DMatrixRMaj q = x.copy();
    for (int row = 0; row < q.numRows; row++) {
      double before = dot(q, row, q, row);
      for (int pass = 0; pass < 2; pass++) {
        for (int j = row - row % n; j < row; j++) {
          addRow(q, row, -dot(q, row, q, j), q, j);
        }
      }
      double square = dot(q, row, q, row);
      if (!(square > 1e-20 * before && Double.isFinite(square))) {
        throw new NumericalException("the rows of a rotation are nearly dependent");
      }
      for (int k = 0; k < n; k++) {
        q.data[row * n + k] /= Math.sqrt(square);
      }
    }
    return q;
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    DMatrixRMaj x = projectPoint(Matrices.gaussian(shape(), random));
    for (int k = 0; k < count; k++) {
      if (reflects(x, k)) {
        addRow(x, k * n, -2, x, k * n);
      }
    }
    return x;
  }

  private boolean reflects(DMatrixRMaj x, int k) {
    return field.backend().determinant(block(x, k)).sign() <= 0;
  }

  private DMatrixRMaj block(DMatrixRMaj x, int k) {
    return CommonOps_DDRM.extract(x, k * n, (k + 1) * n, 0, n);
  }

  /** Returns the largest ‖XₖXₖᵀ − I‖, or infinity if a determinant is not positive. */
  @Override
  public double error(DMatrixRMaj x) {
    return IntStream.range(0, count)
        .mapToDouble(k -> reflects(x, k) ? Double.POSITIVE_INFINITY : skewness(block(x, k)))
        .max()
        .orElseThrow();
  }

  private double skewness(DMatrixRMaj block) {
    return Matrices.norm(Matrices.add(outer(block, block), -1, CommonOps_DDRM.identity(n)));
  }

  @Override
  public String defect(DMatrixRMaj x) {
    OptionalInt reflection = IntStream.range(0, count).filter(k -> reflects(x, k)).findFirst();
    return reflection.isPresent()
        ? "the determinant of its matrix " + (reflection.getAsInt() + 1) + " is not positive"
        : "it is not orthogonal: X X' differs from I by " + Words.number(error(x));
  }

  @Override
  public Optional<Geodesics> geodesics() {
    OrthogonalGroup group = new OrthogonalGroup(field);
    return Curves.geodesics(
        this, (x, u) -> byBlocks(x, u, group::exp), (x, y) -> byBlocks(x, y, group::log));
  }

  private DMatrixRMaj byBlocks(DMatrixRMaj a, DMatrixRMaj b, BinaryOperator<DMatrixRMaj> map) {
    DMatrixRMaj result = a.createLike();
    for (int k = 0; k < count; k++) {
      CommonOps_DDRM.insert(map.apply(block(a, k), block(b, k)), result, k * n, 0);
    }
    return result;
  }

  @Override
  public Optional<Manifold> power(int copies) {
    return Optional.of(new Rotations(n, count * copies, field));
  }

  private static final Setting<Integer> COUNT =
      Setting.integerAtLeast("count", 1, "how many there are").orElse(1);

  private static Rotations of(Context context) {
    int n = context.get(Sizes.SIZE);
    Shapes.checked(context.get(COUNT), n * (n + 1L), context, COUNT);
    return new Rotations(n, context.get(COUNT), Field.real(context));
  }

  /** Provides {@code rotations}. */
  public static final class Factory extends ManifoldProvider {
    public Factory() {
      super(
          "rotations",
          "SO(n): orthogonal n x n matrices with determinant 1, stacked",
          Sizes.SIZE,
          COUNT);
    }

    @Override
    public Manifold create(Context context) {
      return of(context);
    }
  }

  /** Provides {@code rigid-motions}. */
  public static final class RigidMotions extends ManifoldProvider {
    public RigidMotions() {
      super(
          "rigid-motions",
          "SE(n): the stacked rotations, and below them a row for each translation",
          Sizes.SIZE,
          COUNT);
    }

    @Override
    public Manifold create(Context context) {
      Rotations rotations = of(context);
      return new Product(
          new TreeMap<>(
              Map.of(
                  "rotation",
                  rotations,
                  "translation",
                  Subspace.all(new Shape(rotations.count(), rotations.n())))),
          true);
    }
  }
}
