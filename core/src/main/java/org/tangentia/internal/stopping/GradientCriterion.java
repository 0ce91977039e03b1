package org.tangentia.internal.stopping;

import java.util.Optional;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.spi.Memory;

/** A test of whether the gradient at a point is small enough. */
@FunctionalInterface
public interface GradientCriterion {
  /**
   * Returns the finding if the criterion holds at x.
   *
   * @param remeasure whether to estimate the gradient's rounding error anew, which takes a Hessian
   *     product
   */
  Optional<Stationarity> test(CachedIterate x, boolean remeasure);

  /**
   * Returns the user's absolute bound if there is one. Otherwise it returns the default, which does
   * not depend on the scale of f or of x.
   *
   * @param memory where the criteria keep their estimates, so that a checkpoint has them
   */
  static GradientCriterion of(StoppingOptions options, StartSize start, Memory memory) {
    if (options.gradientNorm().isPresent()) {
      return new AbsoluteGradientNorm(options.gradientNorm().get());
    }
    GradientCriterion relative = new RelativeGradientNorm(options.tolerance(), start, memory);
    GradientCriterion rounding = new GradientWithinRounding(start, memory);
    return (x, remeasure) -> relative.test(x, remeasure).or(() -> rounding.test(x, remeasure));
  }
}
