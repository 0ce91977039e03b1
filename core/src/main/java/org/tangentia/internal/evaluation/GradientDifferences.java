package org.tangentia.internal.evaluation;

import java.util.Optional;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;

/** Hessian products at x as forward differences of a gradient along the retraction. */
final class GradientDifferences {
  /** √ε, the relative step at which a forward difference balances truncation against rounding. */
  private static final double STEP = 0x1p-26;

  /** The same for a gradient that is itself a difference, and so has about ten digits. */
  private static final double STEP_FOR_ESTIMATES = 1e-5;

  /**
   * An entry counts as at least this share of its size at the start. If it tends to zero, four
   * digits of the product are left after rounding. If its true scale is 1e-8 of the start's, four
   * are left after truncation.
   */
  private static final double SHARE_OF_START = 1e-4;

  /**
   * A step is too short if the gradient changes by less than this share, which leaves five digits.
   */
  private static final double LEAST_CHANGE = 1e-11;

  /** For an estimated gradient, the change must also be so many times the stated error. */
  private static final double ERROR_MARGIN = 100;

  /** A step is too long if the retraction bends it by more than this share of its length. */
  private static final double MOST_BEND = 1e-4;

  /** A bad step changes by this factor, at most so many times: over 15 orders of magnitude. */
  private static final double FACTOR = 1e3;

  private static final int MOST_CHANGES = 5;

  private final CachedIterate x;
  private final DMatrixRMaj sizes;
  private final Optional<DMatrixRMaj> gradientError;
  private final double relativeStep;

  GradientDifferences(CachedIterate x) {
    this.x = x;
    this.sizes = x.evaluator().sizes().at(x.point(), SHARE_OF_START);
    this.gradientError = x.evaluation().gradientError();
    this.relativeStep = gradientError.isPresent() ? STEP_FOR_ESTIMATES : STEP;
  }

  /** Returns the derivative of the given gradient along the tangent vector u. */
  DMatrixRMaj along(DMatrixRMaj u, Function<Iterate, DMatrixRMaj> gradient) {
    double length = Matrices.norm(u);
    if (length == 0) {
      return u.createLike();
    }
    DMatrixRMaj unit = Matrices.scale(1 / length, u);
    Retraction.Curve curve = x.curve(unit);
    double h = relativeStep * VariableSizes.absoluteDot(unit, sizes);
    Optional<CachedIterate> end = straightEnd(curve, unit, h);
    int shortened = 0;
    // Near an edge of the manifold, a step that is short for the entries may be long for the
    // retraction.
    for (; end.isEmpty() && shortened < 10 * MOST_CHANGES; shortened++) {
      h /= FACTOR;
      end = straightEnd(curve, unit, h);
    }
    DMatrixRMaj here = gradient.apply(x);
    DMatrixRMaj there = end.map(gradient).orElse(Matrices.scale(Double.NaN, here));
    // Entries that are exactly 0 have no known size. The step is too long for them while a shorter
    // one gives less than a tenth of the quotient.
    for (;
        VariableSizes.absoluteDot(unit, x.point()) == 0 && shortened < MOST_CHANGES;
        shortened++) {
      DMatrixRMaj nearer = straightEnd(curve, unit, h / FACTOR).map(gradient).orElse(here);
      double change = changeAlong(unit, here, nearer);
      if (!(change > 0 && 10 * FACTOR * change < changeAlong(unit, here, there))) {
        break;
      }
      h /= FACTOR;
      there = nearer;
    }
    for (int k = 0;
        shortened == 0 && k < MOST_CHANGES && isLostInRounding(here, there, unit);
        k++) {
      Optional<DMatrixRMaj> farther =
          straightEnd(curve, unit, FACTOR * h).map(gradient).filter(Matrices::isFinite);
      if (farther.isEmpty()) {
        break;
      }
      h *= FACTOR;
      there = farther.get();
    }
    return Matrices.scale(length / h, Matrices.add(there, -1, here));
  }

  private static double changeAlong(DMatrixRMaj unit, DMatrixRMaj here, DMatrixRMaj there) {
    return VariableSizes.absoluteDot(unit, Matrices.add(there, -1, here));
  }

  private boolean isLostInRounding(DMatrixRMaj here, DMatrixRMaj there, DMatrixRMaj unit) {
    double error = gradientError.map(errors -> VariableSizes.absoluteDot(unit, errors)).orElse(0.0);
    return changeAlong(unit, here, there)
        < Math.max(LEAST_CHANGE * VariableSizes.absoluteDot(unit, here), ERROR_MARGIN * error);
  }

  /** Returns the iterate at the end of the step h, if the curve is nearly straight so far. */
  private Optional<CachedIterate> straightEnd(Retraction.Curve curve, DMatrixRMaj unit, double h) {
    double rounding = 64 * FloatingPoint.EPSILON * Matrices.norm(x.point());
    return x.at(alpha -> curve.at(alpha).point(), h)
        .filter(
            end ->
                !x.evaluator().manifold().isEmbedded()
                    || Matrices.norm(
                            Matrices.add(end.point(), -1, Matrices.add(x.point(), h, unit)))
                        <= MOST_BEND * h + rounding);
  }
}
