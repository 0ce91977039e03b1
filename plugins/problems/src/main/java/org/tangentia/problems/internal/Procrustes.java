package org.tangentia.problems.internal;

import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Operator;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/** f(X) = ‖AX − B‖² for an X with orthonormal columns. */
final class Procrustes implements Objective {
  private final Operator source;
  private final DMatrixRMaj target;
  private final Shape shape;
  private final Backend backend;

  Procrustes(DMatrix source, DMatrix target, Context context) {
    this.source = context.operator(source, false);
    this.target = Forms.dense(target);
    this.shape = new Shape(source.getNumCols(), target.getNumCols());
    this.backend = context.backend();
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return new LeastSquares(
        () -> Matrices.add(source.apply(x), -1, target), source::apply, source::applyTransposed) {
      @Override
      public Map<String, Object> details() {
        return Map.of("rootMeanSquareDistance", Math.sqrt(value() / target.numRows));
      }

      @Override
      public Map<String, DMatrixRMaj> answers() {
        return Map.of("aligned", source.apply(x));
      }
    };
  }

  /** The polar factor of AᵀB, which for a square X is the minimum. */
  @Override
  public Optional<DMatrixRMaj> start(Problem problem, RandomGenerator random) {
    return Optional.of(
        Forms.orthogonal(
            source.applyTransposed(target), problem.manifoldName().equals("rotations"), backend));
  }

  @Override
  public void check(Problem problem) {
    Wiring.requireMinimum(problem);
    Wiring.require(problem, shape, "stiefel", "rotations");
  }

  /** Provides {@code procrustes}. */
  public static final class Factory extends ObjectiveProvider {
    private static final Setting<DMatrix> SOURCE =
        Setting.matrix("source", "A, with a row per point");
    private static final Setting<DMatrix> TARGET =
        Setting.matrix("target", "B, with the same points and at most as many columns");
    private static final Setting<Boolean> REFLECTION =
        Setting.flag("reflection", "whether a square X may be a reflection").orElse(true);

    public Factory() {
      super(
          "procrustes",
          "|AX - B|^2: the orthogonal map that takes one set of points closest to another",
          Map.of("aligned", "the moved points AX"),
          SOURCE,
          TARGET,
          REFLECTION);
    }

    @Override
    public Map<String, Object> suggestions(Settings settings) {
      Shape a = Shape.of(settings.get(SOURCE));
      Shape b = Shape.of(settings.get(TARGET));
      if (a.rows() != b.rows() || a.columns() < b.columns()) {
        throw settings.invalid(
            TARGET,
            "is " + b + ", but needs the rows of the " + a + " source, and at most its columns");
      }
      boolean rotation = !settings.get(REFLECTION) && a.equals(b);
      return Map.of(
          "manifold.type",
          rotation ? "rotations" : "stiefel",
          "manifold.rows",
          a.columns(),
          "manifold.size",
          a.columns(),
          "manifold.columns",
          b.columns());
    }

    @Override
    public Objective create(Context context) {
      return new Procrustes(context.get(SOURCE), context.get(TARGET), context);
    }
  }
}
