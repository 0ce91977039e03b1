package org.tangentia.manifolds.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The symmetric positive definite n × n matrices. Every tangent space is the space of symmetric
 * matrices, with the Euclidean metric tr(UV), the affine-invariant metric tr(X⁻¹UX⁻¹V), or that of
 * {@link BuresSpace}.
 */
final class Spd implements Manifold {
  static final String NAME = "spd";
  private static final String AFFINE_INVARIANT = "affine-invariant";
  private static final String BURES_WASSERSTEIN = "bures-wasserstein";

  private final Shape shape;
  private final String metric;
  private final Backend backend;

  Spd(Shape shape, String metric, Backend backend) {
    this.shape = shape;
    this.metric = metric;
    this.backend = backend;
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public long dimension() {
    return (shape.size() + shape.rows()) / 2;
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    SpdPoint point = new SpdPoint(x, backend);
    return switch (metric) {
      case AFFINE_INVARIANT -> new AffineSpace(point, backend);
      case BURES_WASSERSTEIN -> bures(x);
      default -> new FlatSpace(point);
    };
  }

  private BuresSpace bures(DMatrixRMaj x) {
    return new BuresSpace(new SpdPoint(x, backend), new Field(1, backend));
  }

  /** A long geodesic leaves the cone under every metric but the affine-invariant one. */
  @Override
  public Optional<Geodesics> geodesics() {
    return switch (metric) {
      case AFFINE_INVARIANT -> new Definite(new Field(1, backend), shape, false).geodesics();
      case BURES_WASSERSTEIN ->
          Curves.geodesics(this, (x, u) -> bures(x).exp(u), (x, y) -> bures(x).log(y));
      default -> Curves.straightLines(this);
    };
  }

  @Override
  public Retraction retraction() {
    return new SpdExp(backend);
  }

  /**
   * For a Gaussian G, the eigenvalues of I + GᵀG/n are at least 1, and the largest tends to 5. That
   * matrix is scaled to a determinant between 1/2 and 2.
   */
  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    int n = shape.rows();
    DMatrixRMaj x =
        Matrices.add(
            CommonOps_DDRM.identity(n), 1.0 / n, backend.gram(Matrices.gaussian(shape, random)));
    double logTarget = Math.log(2) * (2 * random.nextDouble() - 1);
    return Matrices.scale(Math.exp((logTarget - backend.determinant(x).logAbs()) / n), x);
  }

  /** Returns ‖X − sym X‖/‖X‖, or infinity if sym X is not positive definite. */
  @Override
  public double error(DMatrixRMaj x) {
    return isDefinite(x) ? asymmetry(x) : Double.POSITIVE_INFINITY;
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    return Matrices.sym(x);
  }

  @Override
  public String defect(DMatrixRMaj x) {
    if (isDefinite(x)) {
      return "it is not symmetric: its skew part has "
          + Words.number(asymmetry(x))
          + " times its norm";
    }
    DMatrixRMaj values = backend.eigenvalues(Matrices.sym(x));
    return "it is not positive definite: the eigenvalues of its symmetric part run from "
        + Words.number(values.get(0))
        + " to "
        + Words.number(values.get(shape.rows() - 1));
  }

  private boolean isDefinite(DMatrixRMaj x) {
    return Matrices.isFinite(x) && backend.cholesky(Matrices.sym(x)).isPresent();
  }

  private static double asymmetry(DMatrixRMaj x) {
    return Matrices.norm(Matrices.add(x, -1, Matrices.sym(x))) / Matrices.norm(x);
  }

  /** Returns the point of any tangent space, with the factors that this class's own spaces keep. */
  static SpdPoint pointOf(TangentSpace space, Backend backend) {
    return space instanceof Space own ? own.factored() : new SpdPoint(space.point(), backend);
  }

  interface Space extends TangentSpace {
    SpdPoint factored();

    @Override
    default DMatrixRMaj point() {
      return factored().matrix();
    }

    @Override
    default DMatrixRMaj project(DMatrixRMaj ambient) {
      return Matrices.sym(ambient);
    }
  }

  private record FlatSpace(SpdPoint factored) implements Space {
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      return Optional.of((u, product) -> project(product));
    }
  }

  private record AffineSpace(SpdPoint factored, Backend backend) implements Space {
    /** Returns X⁻¹UX⁻¹. */
    @Override
    public DMatrixRMaj metric(DMatrixRMaj u) {
      return sandwich(factored.inverse(), u);
    }

    /** Returns ‖R⁻ᵀUR⁻¹‖, a sum of squares in which nothing cancels. */
    @Override
    public double norm(DMatrixRMaj u) {
      return Matrices.norm(factored.whiten(u));
    }

    /** Returns X sym(∇f) X. */
    @Override
    public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
      return sandwich(point(), euclideanGradient);
    }

    /** Hess f(X)[U] = sym((X ∇²f(X)[U] + U sym(∇f(X))) X). */
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      DMatrixRMaj x = point();
      DMatrixRMaj g = Matrices.sym(euclideanGradient);
      return Optional.of(
          (u, product) ->
              Matrices.sym(
                  backend.multiply(backend.multiplyAdd(1, u, g, backend.multiply(x, product)), x)));
    }

    @Override
    public Optional<DMatrixRMaj> inward(DMatrixRMaj euclideanGradient) {
      return new Field(1, backend).inward(point(), euclideanGradient);
    }

    @Override
    public double scale() {
      return Math.sqrt(point().numRows);
    }

    private DMatrixRMaj sandwich(DMatrixRMaj outer, DMatrixRMaj inner) {
      return Matrices.sym(backend.multiply(backend.multiply(outer, inner), outer));
    }
  }

  /** Provides {@code spd}. */
  public static final class Factory extends ManifoldProvider {

    private static final Setting<Integer> SIZE =
        Setting.integerAtLeast("size", 1, "the number n of rows and of columns");
    private static final Setting<String> METRIC =
        Setting.choice(
            "metric",
            List.of("euclidean", AFFINE_INVARIANT, BURES_WASSERSTEIN),
            "the inner product at X: tr(U V), tr(inv(X) U inv(X) V), or tr(L V)/2 with XL + LX = U");

    public Factory() {
      super(NAME, "Symmetric positive definite matrices", SIZE, METRIC);
    }

    @Override
    public Manifold create(Context context) {
      int n = context.get(SIZE);
      return new Spd(Shapes.checked(n, n, context, SIZE), context.get(METRIC), context.backend());
    }
  }
}
