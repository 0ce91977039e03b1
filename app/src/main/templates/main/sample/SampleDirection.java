package sample;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Context;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.DirectionRuleProvider;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Trial;

/** Provides a direction rule. As a start it is the gradient with momentum: replace the formulas. */
public final class SampleDirection extends DirectionRuleProvider {
  private static final Setting<Double> MOMENTUM =
      Setting.fraction("momentum", "share of the last direction that is kept").orElse(0.5);

  public SampleDirection() {
    super("sample", "The negative gradient, plus a share of the last direction", MOMENTUM);
  }

  @Override
  public DirectionRule create(Context context) {
    return new Rule(context.get(MOMENTUM));
  }

  /** All state is in the memory, so runs can share the rule and resume from checkpoints. */
  private record Rule(double momentum) implements DirectionRule {
    @Override
    public DMatrixRMaj direction(Iterate x, Memory memory) {
      DMatrixRMaj steepest = Matrices.scale(-1, x.gradient());
      List<DMatrixRMaj> last = memory.matrices("last");
      if (last.isEmpty() || x.space().inner(last.get(0), steepest) <= 0) {
        return steepest;
      }
      return Matrices.add(steepest, momentum, last.get(0));
    }

    @Override
    public void update(Trial accepted, Memory memory) {
      memory.matrices("last").clear();
      memory.matrices("last").add(accepted.transport(accepted.line().direction()));
    }
  }
}
