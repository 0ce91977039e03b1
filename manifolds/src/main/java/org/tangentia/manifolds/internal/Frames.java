package org.tangentia.manifolds.internal;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The matrices with XᴴBX = I, with ⟨U, V⟩ = Re tr(UᴴBV) and the polar retraction. As a Grassmann
 * manifold, X stands for its span, and tangent vectors have XᴴBU = 0.
 *
 * @param weight B
 */
record Frames(Field field, Shape shape, boolean grassmann, Weight weight) implements Manifold {
  /** Up to this condition number of the Gram matrix, one pass orthonormalizes. */
  private static final double ONE_PASS = 4;

  private int columns() {
    return shape.columns() / field.width();
  }

  @Override
  public long dimension() {
    return shape.size()
        - (grassmann
            ? (long) field.width() * columns() * columns()
            : field.hermitianDimension(columns()));
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x);
  }

  private DMatrixRMaj gram(DMatrixRMaj y) {
    return field.adjointTimes(y, weight.times(y));
  }

  /** Returns the W for which YW is the polar factor of Y. */
  private DMatrixRMaj whitening(DMatrixRMaj y) {
    Spectrum spectrum = field.spectrum(gram(y));
    if (!(spectrum.least() > 1e-7 * spectrum.greatest())) {
      throw new NumericalException("the columns are nearly dependent");
    }
    DMatrixRMaj w = spectrum.apply(value -> 1 / Math.sqrt(value));
    return spectrum.greatest() <= ONE_PASS * spectrum.least()
        ? w
        : field.times(
            w, field.spectrum(gram(field.times(y, w))).apply(value -> 1 / Math.sqrt(value)));
  }

  /** γ(α) = (X + αP)(I + α²PᴴBP)^(−1/2), with γ''(0) = −XPᴴBP. */
  @Override
  public Retraction retraction() {
    return (space, p) ->
        Curves.of(
            alpha -> {
              DMatrixRMaj y = Matrices.add(space.point(), alpha, p);
              DMatrixRMaj w = whitening(y);
              return new CombinedStep(
                  field.times(y, w), (u, v) -> field.times(Matrices.add(u, alpha, v), w));
            },
            () -> field.times(space.point(), Matrices.scale(-1, gram(p))));
  }

  /**
   * A square Gaussian matrix may be too ill-conditioned for its Gram matrix, so an SVD comes first.
   */
  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    DMatrixRMaj y = Matrices.gaussian(shape, random);
    return projectPoint(weight.balanced(field.extract(field.orthogonalFactor(field.embed(y)))));
  }

  @Override
  public double error(DMatrixRMaj x) {
    double error = Matrices.norm(Matrices.add(gram(x), -1, field.identity(columns())));
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    return field.times(x, whitening(x));
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return "its columns are not orthonormal: their Gram matrix differs from I by "
        + Words.number(error(x));
  }

  @Override
  public Optional<Geodesics> geodesics() {
    if (grassmann) {
      return Curves.geodesics(this, this::turn, this::principalAngles);
    }
    OrthogonalGroup group = new OrthogonalGroup(field);
    return shape.rows() == columns() && field.width() == 2
        ? Curves.geodesics(this, group::exp, group::log)
        : Optional.empty();
  }

  /** Returns X cos S + U sinc S, with S² = UᴴBU. */
  private DMatrixRMaj turn(DMatrixRMaj x, DMatrixRMaj u) {
    Spectrum squares = field.spectrum(gram(u));
    return projectPoint(
        Matrices.add(
            field.times(x, squares.apply(t -> Math.cos(Curves.root(t)))),
            1,
            field.times(u, squares.apply(t -> Curves.sinc(Curves.root(t))))));
  }

  /** With Y turned to face X, XᴴBY = cos Θ, and the rest of Y has the lengths sin Θ. */
  private DMatrixRMaj principalAngles(DMatrixRMaj x, DMatrixRMaj y) {
    DMatrixRMaj bx = weight.times(x);
    DMatrixRMaj facing = field.times(y, field.unitaryFactor(field.adjointTimes(y, bx)));
    DMatrixRMaj cosines = field.adjointTimes(bx, facing);
    return field.times(
        field.less(facing, x, cosines), field.spectrum(cosines).apply(Curves::angleOverSine));
  }

  private final class Space implements TangentSpace {
    private final DMatrixRMaj x;
    private final DMatrixRMaj bx;
    private @Nullable Spectrum normals;

    Space(DMatrixRMaj x) {
      this.x = x;
      this.bx = weight.times(x);
    }

    @Override
    public DMatrixRMaj point() {
      return x;
    }

    /** The normal space in the plain product is BXS, for Hermitian S or, on Grassmann, any S. */
    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      if (weight.isIdentity()) {
        return tangentPart(ambient);
      }
      if (normals == null) {
        normals = field.spectrum(field.adjointTimes(bx, bx));
      }
      DMatrixRMaj overlap = field.adjointTimes(bx, ambient);
      return field.less(
          ambient,
          bx,
          grassmann
              ? field.times(normals.apply(value -> 1 / value), overlap)
              : normals.lyapunov(Matrices.scale(2, field.hermitian(overlap))));
    }

    /** The projection that is orthogonal in the metric. */
    private DMatrixRMaj tangentPart(DMatrixRMaj z) {
      DMatrixRMaj overlap = field.adjointTimes(bx, z);
      return field.less(z, x, grassmann ? overlap : field.hermitian(overlap));
    }

    @Override
    public DMatrixRMaj metric(DMatrixRMaj u) {
      return weight.times(u);
    }

    @Override
    public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
      return tangentPart(weight.solve(euclideanGradient));
    }

    /** Hess f(X)[U] is the tangent part of B⁻¹∇²f(X)[U] − U herm(Xᴴ∇f(X)). */
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      DMatrixRMaj multipliers = field.hermitian(field.adjointTimes(x, euclideanGradient));
      return Optional.of(
          (u, product) -> tangentPart(field.less(weight.solve(product), u, multipliers)));
    }

    @Override
    public double scale() {
      return Math.sqrt(columns());
    }
  }
}
