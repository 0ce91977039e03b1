package org.tangentia.directions.internal;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Trial;

/**
 * The direction p = −γM grad f, with the γ that fits the last step: the long ⟨s, M⁻¹s⟩/⟨s, y⟩, or
 * the short ⟨s, y⟩/⟨y, My⟩.
 *
 * @param shortBelow the ratio of the short γ to the long one below which the short one is taken
 */
record BarzilaiBorwein(double shortBelow) implements DirectionRule {
  private static final String GAMMA = "gamma";

  @Override
  public DMatrixRMaj direction(Iterate x, Memory memory) {
    DMatrixRMaj z = x.precondition(x.gradient());
    double gamma =
        memory.numbers().computeIfAbsent(GAMMA, unknown -> InitialScaling.factor(x.space(), z));
    return Matrices.scale(-gamma, z);
  }

  @Override
  public void update(Trial accepted, Memory memory) {
    Double last = memory.numbers().remove(GAMMA);
    SecantPair pair = SecantPair.of(accepted).orElse(null);
    if (last == null || pair == null) {
      return;
    }
    // s = −αγM grad f, so M⁻¹s = −αγ grad f.
    double alpha = accepted.alpha();
    double longer = last * (alpha * alpha * -accepted.line().slope() / pair.curvature());
    double shorter =
        pair.curvature()
            / accepted.end().space().inner(pair.y(), accepted.end().precondition(pair.y()));
    double gamma = shorter < shortBelow * longer ? shorter : longer;
    if (gamma > 0 && Double.isFinite(gamma)) {
      memory.numbers().put(GAMMA, gamma);
    }
  }

  @Override
  public boolean isScaled() {
    return true;
  }
}
