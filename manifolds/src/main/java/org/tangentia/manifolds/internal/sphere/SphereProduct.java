package org.tangentia.manifolds.internal.sphere;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.manifolds.internal.BasisBuilder;
import org.tangentia.manifolds.internal.ClosedFormGeodesics;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.Messages;
import org.tangentia.manifolds.internal.ScalarFunctions;
import org.tangentia.manifolds.internal.euclidean.LinearSubspace;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * A product of unit spheres, with the Euclidean metric of the one matrix that holds all their
 * vectors. The oblique manifold, the complex circle and the complex sphere are of this kind. The
 * operations run over the matrix's array, with no object per sphere: entry i of vector k is at k ·
 * {@code vectorStride} + i · {@code entryStride}.
 *
 * <p>See Boumal, An Introduction to Optimization on Smooth Manifolds (2023), chapter 7.
 *
 * @param ambientSpace the linear space that holds the points
 * @param count the number of vectors
 * @param group so many neighbouring vectors form one sphere: 2 for the real and the imaginary part
 *     of a complex column, and else 1
 */
public record SphereProduct(
    LinearSubspace ambientSpace, int count, int vectorStride, int entryStride, int group)
    implements Manifold {
  /** Below this ‖x + y‖², the sum is a few ε long: y is −x to rounding. */
  private static final double ANTIPODAL = 1e-30;

  /** Returns {@code count} spheres whose vectors lie one after another in the array, as rows do. */
  public static SphereProduct of(Shape shape, int count) {
    return new SphereProduct(LinearSubspace.all(shape), count, (int) (shape.size() / count), 1, 1);
  }

  /** Returns the matrices of Frobenius norm 1 in a subspace. */
  public static SphereProduct within(LinearSubspace space) {
    return new SphereProduct(space, 1, (int) space.shape().size(), 1, 1);
  }

  /** Returns the matrices whose columns have norm 1, given the doubles in one entry. */
  public static SphereProduct ofColumns(Shape shape, int doublesPerEntry) {
    return new SphereProduct(
        LinearSubspace.all(shape), shape.columns(), 1, shape.columns(), doublesPerEntry);
  }

  @Override
  public Shape shape() {
    return ambientSpace.shape();
  }

  @Override
  public long dimension() {
    return ambientSpace.dimension() - count / group;
  }

  /** Returns ⟨aₖ, bₖ⟩ for each k, summed over the vectors of its sphere. */
  private double[] dots(DMatrixRMaj a, DMatrixRMaj b) {
    int length = a.getNumElements() / count;
    double[] dots = new double[count];
    for (int k = 0; k < count; k++) {
      dots[k] = dot(a.data, b.data, k * vectorStride, length);
    }
    for (int k = 0; group > 1 && k < count; k += group) {
      Arrays.fill(dots, k, k + group, Arrays.stream(dots, k, k + group).sum());
    }
    return dots;
  }

  /**
   * Sums the even and the odd terms apart, so that the processor can overlap the additions. The JIT
   * may not reorder a floating-point sum itself.
   */
  private double dot(double[] a, double[] b, int first, int length) {
    double even = 0;
    double odd = 0;
    int at = first;
    for (int i = 1; i < length; i += 2, at += 2 * entryStride) {
      even += a[at] * b[at];
      odd += a[at + entryStride] * b[at + entryStride];
    }
    return even + odd + (length % 2 == 1 ? a[at] * b[at] : 0);
  }

  /** Returns the vectors s(k) aₖ + t(k) bₖ. */
  private DMatrixRMaj combine(
      IntToDoubleFunction s, DMatrixRMaj a, IntToDoubleFunction t, DMatrixRMaj b) {
    int length = a.getNumElements() / count;
    DMatrixRMaj result = a.createLike();
    for (int k = 0; k < count; k++) {
      combine(
          s.applyAsDouble(k),
          a.data,
          t.applyAsDouble(k),
          b.data,
          result.data,
          k * vectorStride,
          length);
    }
    return result;
  }

  private void combine(
      double s, double[] a, double t, double[] b, double[] result, int first, int length) {
    if (entryStride == 1) { // With a constant stride, the JIT uses vector instructions.
      for (int at = first; at < first + length; at++) {
        result[at] = s * a[at] + t * b[at];
      }
    } else {
      for (int i = 0, at = first; i < length; i++, at += entryStride) {
        result[at] = s * a[at] + t * b[at];
      }
    }
  }

  private DMatrixRMaj tangentPart(DMatrixRMaj x, DMatrixRMaj ambient) {
    DMatrixRMaj z = ambientSpace.projectPoint(ambient);
    double[] normal = dots(x, z);
    return combine(k -> 1, z, k -> -normal[k], x);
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
        return tangentPart(x, ambient);
      }

      /** Hess f(x)[u]ₖ = P(∇²f(x)[u]ₖ − ⟨xₖ, ∇f(x)ₖ⟩uₖ). */
      @Override
      public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
        double[] multipliers = dots(x, euclideanGradient);
        return Optional.of(
            (u, product) -> project(combine(k -> 1, product, k -> -multipliers[k], u)));
      }

      @Override
      public Optional<DMatrixSparseCSC> basis() {
        int length = x.getNumElements() / count;
        if (group > 1
            || length > BasisBuilder.MOST_PER_ENTRY
            || ambientSpace.dimension() < shape().size()) {
          return Optional.empty();
        }
        BasisBuilder basis = new BasisBuilder(x);
        for (int k = 0; k < count; k++) {
          addBasis(basis, x.data, k * vectorStride, length);
        }
        return basis.build();
      }
    };
  }

  /**
   * Adds an orthonormal basis for one sphere. Householder's reflection that takes x to the axis of
   * its largest entry p has the other columns eⱼ − xⱼ(x + sign(xₚ)eₚ)/(1 + |xₚ|).
   */
  private void addBasis(BasisBuilder basis, double[] x, int first, int length) {
    int end = first + length * entryStride;
    int p = first;
    for (int i = first; i < end; i += entryStride) {
      p = Math.abs(x[i]) > Math.abs(x[p]) ? i : p;
    }
    for (int j = first; j < end; j += entryStride) {
      if (j != p) {
        double factor = x[j] / (1 + Math.abs(x[p]));
        for (int i = first; i < end; i += entryStride) {
          double normal = i == p ? x[p] + Math.copySign(1, x[p]) : x[i];
          basis.set(i, (i == j ? 1 : 0) - factor * normal);
        }
        basis.endVector();
      }
    }
  }

  @Override
  public Retraction retraction() {
    // This retraction must also serve the wider points of withColumns.
    return (space, p) ->
        (p.numCols == shape().columns() ? this : of(Shape.of(p), count))
            .normalizedLines(space.point(), p);
  }

  /** The curve that normalizes each vector of x + αp. */
  Retraction.Curve normalizedLines(DMatrixRMaj x, DMatrixRMaj p) {
    return Curves.projectedLine(x, p, this::projectPoint, () -> acceleration(x, p));
  }

  /**
   * The geodesic γ(α)ₖ = cₖxₖ + dₖpₖ, where cₖ = cos(α‖pₖ‖) and dₖ = sin(α‖pₖ‖)/‖pₖ‖. Its parallel
   * transport takes vₖ to vₖ + ⟨pₖ, vₖ⟩((cₖ − 1)pₖ/‖pₖ‖² − dₖxₖ).
   */
  Retraction.Curve greatCircles(DMatrixRMaj x, DMatrixRMaj p) {
    double[] squares = dots(p, p);
    return Curves.of(
        alpha -> {
          double[] c = new double[count];
          double[] d = new double[count];
          for (int k = 0; k < count; k++) {
            double angle = alpha * Math.sqrt(squares[k]);
            c[k] = Math.cos(angle);
            d[k] = alpha * ScalarFunctions.sinc(angle);
          }
          return Curves.step(
              projectPoint(combine(k -> c[k], x, k -> d[k], p)),
              v -> {
                double[] along = dots(p, v);
                IntToDoubleFunction ofP =
                    k -> squares[k] == 0 ? 0 : along[k] * (c[k] - 1) / squares[k];
                return Matrices.add(v, 1, combine(ofP, p, k -> -along[k] * d[k], x));
              });
        },
        () -> acceleration(x, p));
  }

  /** Returns γ''(0)ₖ = −‖pₖ‖²xₖ, which is the same for both curves. */
  private DMatrixRMaj acceleration(DMatrixRMaj x, DMatrixRMaj p) {
    double[] squares = dots(p, p);
    return combine(k -> -squares[k], x, k -> 0, p);
  }

  @Override
  public Optional<Manifold> withColumns(int columns) {
    boolean unitRows =
        entryStride == 1 && count == shape().rows() && ambientSpace.dimension() == shape().size();
    return unitRows ? Optional.of(of(new Shape(count, columns), count)) : Optional.empty();
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return projectPoint(Matrices.gaussian(shape(), random));
  }

  /** Returns the largest distance of a norm from 1, plus the distance from the linear space. */
  @Override
  public double error(DMatrixRMaj x) {
    return Arrays.stream(dots(x, x))
            .map(square -> Math.abs(Math.sqrt(square) - 1))
            .max()
            .orElseThrow()
        + ambientSpace.error(x);
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    DMatrixRMaj y = ambientSpace.projectPoint(x);
    double[] squares = dots(y, y);
    return combine(
        k -> Double.isFinite(squares[k]) ? 1 / Math.sqrt(squares[k]) : Double.NaN, y, k -> 0, y);
  }

  @Override
  public String defect(DMatrixRMaj x) {
    double[] squares = dots(x, x);
    int worst =
        IntStream.range(0, count)
            .boxed()
            .max(Comparator.comparingDouble(k -> Math.abs(Math.sqrt(squares[k]) - 1)))
            .orElseThrow();
    double norm = Math.sqrt(squares[worst]);
    return ambientSpace.error(x) > Math.abs(norm - 1)
        ? "a share of "
            + Messages.number(ambientSpace.error(x))
            + " of it lies outside the subspace"
        : (count == group ? "its norm" : "the norm of its vector " + (worst / group + 1))
            + " is "
            + Messages.number(norm)
            + ", not 1";
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return ClosedFormGeodesics.of(this, this::exp, this::log);
  }

  /** The exponential map of each sphere: cos‖uₖ‖ xₖ + sinc‖uₖ‖ uₖ. */
  public DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
    double[] squares = dots(u, u);
    return projectPoint(
        combine(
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
    double[] differenceSquares = dots(difference, difference);
    double[] sumSquares = dots(sum, sum);
    IntPredicate antipodal = k -> sumSquares[k] < ANTIPODAL;
    // y − x and y + x have the same tangent part, and the shorter gives it more accurately.
    // That is y − x up to a right angle, where ‖y − x‖² = 2.
    DMatrixRMaj shorter =
        combine(
            k -> differenceSquares[k] <= 2 ? 1 : 0,
            difference,
            k -> differenceSquares[k] <= 2 ? 0 : 1,
            sum);
    DMatrixRMaj direction =
        tangentPart(
            x,
            combine(
                k -> 1,
                shorter,
                k -> antipodal.test(k) ? 1 : 0,
                MatrixAlgebra.fixedGaussian(shape())));
    double[] squares = dots(direction, direction);
    return combine(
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

  @Override
  public Optional<Manifold> power(int copies) {
    return entryStride == 1
        ? ambientSpace.power(copies).map(all -> of(all.shape(), count * copies))
        : Optional.empty();
  }
}
