package sample;

import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Context;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** Provides an objective. As a start it is ‖x − b‖² on the sphere: replace the formulas. */
public final class SampleObjective extends ObjectiveProvider {
  private static final Setting<DMatrixRMaj> TARGET = Setting.vector("target", "the vector b");

  public SampleObjective() {
    super("sample", "The squared distance to a vector", TARGET);
  }

  /** The manifold that a configuration gets if it names none. */
  @Override
  public Map<String, Object> suggestions(Settings settings) {
    return Map.of("manifold.type", "sphere", "manifold.size", settings.get(TARGET).numRows);
  }

  @Override
  public Objective create(Context context) {
    DMatrixRMaj target = context.get(TARGET);
    return x -> new Distance(Matrices.add(x, -1, target));
  }

  /** The cost at one point. It keeps the work that value and derivatives share. */
  private record Distance(DMatrixRMaj difference) implements Evaluation {
    @Override
    public double value() {
      return Matrices.dot(difference, difference);
    }

    @Override
    public DMatrixRMaj gradient() {
      return Matrices.scale(2, difference);
    }

    /** Optional: without it, Hessian products are finite differences. */
    @Override
    public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
      return Optional.of(u -> Matrices.scale(2, u));
    }

    /** Optional: f(x + αp) − f(x), cheaply for every α. */
    @Override
    public Optional<LineModel> along(DMatrixRMaj p) {
      double slope = 2 * Matrices.dot(difference, p);
      double curvature = Matrices.dot(p, p);
      return Optional.of(alpha -> alpha * (slope + alpha * curvature));
    }
  }
}
