package org.tangentia.internal.secondorder;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.linalg.TangentBasis;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Line;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Solver;
import org.tangentia.spi.Trial;

/**
 * The trust-region method with the whole Hessian and an exact solution of each subproblem. The
 * region is an ellipsoid that follows the scale of each variable. One iteration ends with an
 * accepted step.
 */
public record ExactTrustRegion() implements Solver {
  private static final String RADIUS = "radius";
  private static final String SCALES = "scales";

  /** Each rejection divides the radius by 4, so these cover 60 orders of magnitude. */
  private static final int MAX_REJECTIONS = 100;

  /** The usual thresholds on the ratio of the actual decrease to the predicted one. */
  private static final double ACCEPTABLE = 0.1;

  private static final double POOR = 0.25;
  private static final double GOOD = 0.75;

  /**
   * A variable's scale falls by at most this factor in one iteration. Otherwise the region would
   * grow without bound along a variable that is about to lose its effect on the cost.
   */
  private static final double SCALE_DECAY = 0.5;

  @Override
  public Optional<Iterate> step(Iterate x, Memory memory) {
    List<DMatrixRMaj> scales = memory.matrices(SCALES);
    double[] least =
        scales.isEmpty() ? new double[0] : Matrices.scale(SCALE_DECAY, scales.remove(0)).data;
    DenseModel model = DenseModel.at((CachedIterate) x, least).orElse(null);
    if (model == null) {
      return Optional.empty();
    }
    scales.add(new DMatrixRMaj(model.scales()));
    double radius = memory.numbers().getOrDefault(RADIUS, 0.25 * model.scaledSize());
    for (int k = 0; k < MAX_REJECTIONS && radius > 0; k++) {
      DenseModel.Step step = model.minimizeWithin(radius);
      Line line = x.line(step.vector(), true);
      if (!(step.change() < 0 && line.moves(1))) {
        break;
      }
      Trial trial = line.retract(1);
      double ratio = trial.change() / step.change();
      radius =
          ratio > GOOD
              ? Math.max(radius, 3 * step.length())
              : ratio >= POOR ? radius : 0.25 * step.length();
      if (ratio >= ACCEPTABLE && trial.changesAtMost(0)) {
        memory.numbers().put(RADIUS, radius);
        return Optional.of(trial.end());
      }
      radius = Math.min(radius, 0.25 * step.length());
    }
    return Optional.empty();
  }

  @Override
  public void check(Problem problem) {
    Manifold manifold = problem.manifold();
    if (manifold.dimension() > DenseModel.MOST_DIMENSIONS
        || TangentBasis.of(manifold.at(manifold.randomPoint(new Random(1)))).isEmpty()) {
      throw new InputException(
          "it forms the whole Hessian, and serves at most "
              + DenseModel.MOST_DIMENSIONS
              + " dimensions of a small point. Use trust-region.");
    }
  }
}
