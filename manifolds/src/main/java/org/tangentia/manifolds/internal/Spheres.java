package org.tangentia.manifolds.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * A product of unit spheres within one matrix, with the metric of the matrix space. No object is
 * made per sphere. Entry i of vector k is at k · {@code across} + i · {@code along}.
 *
 * @param within the linear space that holds the points
 */
record Spheres(Subspace within, int count, int across, int along) implements Manifold {
  /** Returns the spheres whose vectors follow one another. */
  static Spheres of(Shape shape, int count) {
    return new Spheres(Subspace.all(shape), count, (int) (shape.size() / count), 1);
  }

  @Override
  public Shape shape() {
    return within.shape();
  }

  @Override
  public long dimension() {
    return within.dimension() - count;
  }

  /** Returns ⟨aₖ, bₖ⟩ for each k. */
  private double[] dots(DMatrixRMaj a, DMatrixRMaj b) {
    int length = a.getNumElements() / count;
    double[] dots = new double[count];
    for (int k = 0; k < count; k++) {
      dots[k] = dot(a.data, b.data, k * across, length);
    }
    return dots;
  }

  /** Two sums, because the JIT may not reorder one. */
  private double dot(double[] a, double[] b, int first, int length) {
    double even = 0;
    double odd = 0;
    int at = first;
    for (int i = 1; i < length; i += 2, at += 2 * along) {
      even += a[at] * b[at];
      odd += a[at + along] * b[at + along];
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
          s.applyAsDouble(k), a.data, t.applyAsDouble(k), b.data, result.data, k * across, length);
    }
    return result;
  }

  private void combine(
      double s, double[] a, double t, double[] b, double[] result, int first, int length) {
    if (along == 1) { // With a constant stride, the JIT uses vector instructions.
      for (int at = first; at < first + length; at++) {
        result[at] = s * a[at] + t * b[at];
      }
    } else {
      for (int i = 0, at = first; i < length; i++, at += along) {
        result[at] = s * a[at] + t * b[at];
      }
    }
  }

  private DMatrixRMaj tangentPart(DMatrixRMaj x, DMatrixRMaj ambient) {
    DMatrixRMaj z = within.projectPoint(ambient);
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
    };
  }

  /** Normalizes each vector of x + αp, so that γ''(0)ₖ = −‖pₖ‖²xₖ. */
  @Override
  public Retraction retraction() {
    return (space, p) ->
        (p.numCols == shape().columns() ? this : of(Shape.of(p), count)).curve(space.point(), p);
  }

  private Retraction.Curve curve(DMatrixRMaj x, DMatrixRMaj p) {
    return Curves.of(
        alpha -> Retraction.Step.to(projectPoint(Matrices.add(x, alpha, p))),
        () -> {
          double[] squares = dots(p, p);
          return combine(k -> -squares[k], x, k -> 0, p);
        });
  }

  @Override
  public Optional<Manifold> withColumns(int columns) {
    boolean unitRows =
        along == 1 && count == shape().rows() && within.dimension() == shape().size();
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
        + within.error(x);
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    DMatrixRMaj y = within.projectPoint(x);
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
    return within.error(x) > Math.abs(norm - 1)
        ? "a share of " + Words.number(within.error(x)) + " of it lies outside the subspace"
        : (count == 1 ? "its norm" : "the norm of its vector " + (worst + 1))
            + " is "
            + Words.number(norm)
            + ", not 1";
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return Curves.geodesics(this, this::exp, this::log);
  }

  DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
    double[] squares = dots(u, u);
    return projectPoint(
        combine(
            k -> Math.cos(Math.sqrt(squares[k])), x, k -> Curves.sinc(Math.sqrt(squares[k])), u));
  }

  /**
   * The angle is 2 atan(‖x − y‖/‖x + y‖), in which nothing cancels. From x to −x, any direction
   * does.
   */
  DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y) {
    DMatrixRMaj difference = Matrices.add(y, -1, x);
    DMatrixRMaj sum = Matrices.add(y, 1, x);
    double[] apart = dots(difference, difference);
    double[] together = dots(sum, sum);
    IntPredicate opposite = k -> together[k] < 1e-30;
    DMatrixRMaj nearer =
        combine(k -> apart[k] <= 2 ? 1 : 0, difference, k -> apart[k] <= 2 ? 0 : 1, sum);
    DMatrixRMaj toward =
        tangentPart(
            x,
            combine(
                k -> 1,
                nearer,
                k -> opposite.test(k) ? 1 : 0,
                Matrices.gaussian(shape(), new Random(1))));
    double[] squares = dots(toward, toward);
    return combine(
        k ->
            squares[k] == 0
                ? 0
                : 2
                    * Math.atan2(Math.sqrt(apart[k]), Math.sqrt(together[k]))
                    / Math.sqrt(squares[k]),
        toward,
        k -> 0,
        x);
  }

  @Override
  public Optional<Manifold> power(int copies) {
    return along == 1
        ? within.power(copies).map(all -> of(all.shape(), count * copies))
        : Optional.empty();
  }
}
