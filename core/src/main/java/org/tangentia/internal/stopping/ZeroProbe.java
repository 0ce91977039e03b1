package org.tangentia.internal.stopping;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Memory;

/**
 * Ends the approach to a zero cost at which some variables are zero too, as for x⁴. Floating-point
 * numbers resolve that approach down to 1e-308, so the predicted decrease never becomes negligible.
 * The probe sets those variables to zero, and restarts there if that all but removes the cost.
 */
final class ZeroProbe {
  /** The first try comes when the cost has fallen to this share, ε, of that at the start. */
  private static final double FIRST_SHARE = 1e-16;

  /** A further try comes at each such further share. A try must also reach it, to count. */
  private static final double FURTHER_SHARE = 1e-8;

  /** A variable is set to zero if it has shrunk to this share of its size at the start. */
  private static final double SHRUNK = 1e-3;

  private static final String NEXT_TRY = "zero-probe-below";

  private final Map<String, Double> state;

  ZeroProbe(Memory memory) {
    this.state = memory.numbers();
  }

  boolean isDue(CachedIterate x) {
    return x.cost() > 0
        && x.cost() < state.computeIfAbsent(NEXT_TRY, first -> FIRST_SHARE * Math.abs(x.cost()));
  }

  Optional<Decision> test(Neighbourhood around) {
    CachedIterate x = around.centre();
    if (!isDue(x)) {
      return Optional.empty();
    }
    state.put(NEXT_TRY, FURTHER_SHARE * x.cost());
    DMatrixRMaj sizes = x.sizes();
    DMatrixRMaj zeroed = x.point().createLike();
    Arrays.setAll(
        zeroed.data,
        i -> Math.abs(x.point().data[i]) <= SHRUNK * sizes.data[i] ? 0 : x.point().data[i]);
    Manifold manifold = x.evaluator().manifold();
    if (Arrays.equals(zeroed.data, x.point().data) || !(manifold.error(zeroed) <= SHRUNK)) {
      return Optional.empty();
    }
    Neighbourhood.Sample end = around.sample(t -> manifold.projectPoint(zeroed), 1, false);
    return Math.abs(x.cost() + end.change()) <= FURTHER_SHARE * x.cost()
        ? end.restartIfLower()
        : Optional.empty();
  }
}
