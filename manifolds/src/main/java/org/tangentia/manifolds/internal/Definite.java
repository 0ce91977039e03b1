package org.tangentia.manifolds.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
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
 * Hermitian positive definite matrices, with the affine-invariant metric tr(X⁻¹UX⁻¹V) and its
 * exponential map. Those with determinant 1 are totally geodesic among them, with tr(X⁻¹U) = 0.
 */
record Definite(Field field, Shape shape, boolean unitDeterminant) implements Manifold {
  @Override
  public long dimension() {
    return field.hermitianDimension(shape.rows()) - (unitDeterminant ? 1 : 0);
  }

  @Override
  public Space at(DMatrixRMaj x) {
    return new Space(x);
  }

  private Space own(TangentSpace space) {
    return space instanceof Space own ? own : at(space.point());
  }

  /** γ(α) = X^½ exp(αW) X^½ for W = X^−½ P X^−½, with γ''(0) = PX⁻¹P and parallel transport. */
  @Override
  public Retraction retraction() {
    return (space, p) -> {
      Space x = own(space);
      Spectrum w = x.whiten(p);
      return Curves.of(
          alpha -> {
            DMatrixRMaj y =
                projectPoint(
                    field.sandwich(x.power(0.5), w.apply(value -> Math.exp(alpha * value))));
            return Curves.step(
                y,
                v ->
                    field.sandwich(
                        x.power(0.5),
                        field.sandwich(
                            w.apply(value -> Math.exp(alpha * value / 2)),
                            field.sandwich(x.power(-0.5), v))));
          },
          () -> field.sandwich(p, x.power(-1)));
    };
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return projectPoint(
        field
            .spectrum(Matrices.gaussian(shape, random))
            .apply(value -> Math.exp(value / Math.sqrt(4.0 * shape.rows()))));
  }

  /**
   * Returns ‖X − herm X‖/‖X‖ plus any |ln det X|/n, or infinity unless herm X is positive definite.
   */
  @Override
  public double error(DMatrixRMaj x) {
    Spectrum spectrum = field.spectrum(x);
    double asymmetry = Matrices.norm(Matrices.add(x, -1, field.hermitian(x))) / Matrices.norm(x);
    return spectrum.least() > 0
        ? asymmetry + Math.abs(meanLogarithm(spectrum))
        : Double.POSITIVE_INFINITY;
  }

  private double meanLogarithm(Spectrum spectrum) {
    return unitDeterminant ? spectrum.trace(Math::log) / shape.rows() : 0;
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    Spectrum spectrum = field.spectrum(x);
    if (!(spectrum.least() > 1e-15 * shape.rows() * spectrum.greatest())) {
      throw new NumericalException("the matrix is not numerically positive definite");
    }
    return Matrices.scale(Math.exp(-meanLogarithm(spectrum)), field.hermitian(x));
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return "it is not Hermitian and positive definite"
        + (unitDeterminant ? " with determinant 1" : "")
        + ": the least eigenvalue of its Hermitian part is "
        + Words.number(field.spectrum(x).least())
        + ", and its error "
        + Words.number(error(x));
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return Curves.geodesics(
        this, (x, u) -> at(x).through(Math::exp, u), (x, y) -> at(x).through(Math::log, y));
  }

  final class Space implements TangentSpace {
    private final DMatrixRMaj x;
    private final Map<Double, DMatrixRMaj> powers = new HashMap<>();
    private @Nullable Spectrum spectrum;

    Space(DMatrixRMaj x) {
      this.x = x;
    }

    DMatrixRMaj power(double exponent) {
      Spectrum known = spectrum != null ? spectrum : field.spectrum(x);
      spectrum = known;
      return powers.computeIfAbsent(
          exponent, unknown -> known.apply(value -> Math.pow(value, exponent)));
    }

    Spectrum whiten(DMatrixRMaj u) {
      return field.spectrum(field.sandwich(power(-0.5), u));
    }

    /** Returns X^½ f(X^−½ U X^−½) X^½. */
    DMatrixRMaj through(DoubleUnaryOperator f, DMatrixRMaj u) {
      return field.sandwich(power(0.5), whiten(u).apply(f));
    }

    @Override
    public DMatrixRMaj point() {
      return x;
    }

    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      DMatrixRMaj z = field.hermitian(ambient);
      return unitDeterminant
          ? Matrices.add(
              z, -Matrices.dot(power(-1), z) / Matrices.dot(power(-1), power(-1)), power(-1))
          : z;
    }

    /** The projection that is orthogonal in the metric. */
    private DMatrixRMaj tangentPart(DMatrixRMaj z) {
      return unitDeterminant ? Matrices.add(z, -Matrices.dot(power(-1), z) / x.numRows, x) : z;
    }

    @Override
    public DMatrixRMaj metric(DMatrixRMaj u) {
      return field.sandwich(power(-1), u);
    }

    @Override
    public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
      return tangentPart(field.sandwich(x, euclideanGradient));
    }

    /** Hess f(X)[U] is the tangent part of X∇²f(X)[U]X + herm(U herm(∇f(X)) X). */
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      DMatrixRMaj gx = field.times(field.hermitian(euclideanGradient), x);
      return Optional.of(
          (u, product) ->
              tangentPart(
                  Matrices.add(
                      field.sandwich(x, product), 1, field.hermitian(field.times(u, gx)))));
    }

    @Override
    public Optional<DMatrixRMaj> inward(DMatrixRMaj euclideanGradient) {
      return field.inward(
          x, unitDeterminant ? metric(gradient(euclideanGradient)) : euclideanGradient);
    }

    @Override
    public double scale() {
      return Math.sqrt(x.numRows);
    }
  }

  /** Provides {@code hpd}. */
  public static final class Factory extends ManifoldProvider {
    private static final Setting<Boolean> UNIT =
        Setting.flag("unit-determinant", "only the matrices with determinant 1").orElse(false);

    public Factory() {
      super("hpd", "Hermitian positive definite n x n matrices", Sizes.SIZE, UNIT);
    }

    @Override
    public Manifold create(Context context) {
      Field field = Field.complex(context);
      return new Definite(
          field,
          field.shape(context.get(Sizes.SIZE), context.get(Sizes.SIZE), context, Sizes.SIZE),
          context.get(UNIT));
    }
  }
}
