package org.tangentia.internal.stopping;

import java.util.Locale;
import org.tangentia.internal.evaluation.CachedIterate;

/**
 * The finding that the gradient at a point is small enough.
 *
 * @param reason a sentence that says which criterion holds
 * @param isLostInRounding whether the gradient counts as small only because of its rounding error
 */
public record Stationarity(String reason, boolean isLostInRounding) {
  static Stationarity of(CachedIterate x, String comparison, boolean isLostInRounding) {
    return new Stationarity(
        String.format(Locale.ROOT, "The gradient norm %.2g is %s.", x.gradientNorm(), comparison),
        isLostInRounding);
  }
}
