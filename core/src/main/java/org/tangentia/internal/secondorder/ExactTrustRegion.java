package org.tangentia.internal.secondorder;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.linalg.TangentBasis;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Solver;

/**
 * The trust-region method with the whole Hessian and an exact solution of each subproblem. The
 * region is an ellipsoid that follows the scale of each variable. One iteration ends with an
 * accepted step.
 */
public record ExactTrustRegion() implements Solver {
  private static final String RADIUS = "radius";
  private static final String SCALES = "scales";

  /**
   * A variable's scale falls by at most this factor in one iteration. Otherwise the region would
   * grow without bound along a variable that is about to lose its effect on the cost.
   */
  private static final double SCALE_DECAY = 0.5;

  @Override
  public Optional<Iterate> step(Iterate x, Memory memory) {
    List<DMatrixRMaj> scales = memory.matrices(SCALES);
    DenseModel model = DenseModel.at((CachedIterate) x, least(scales)).orElse(null);
    if (model == null) {
      return Optional.empty();
    }
    scales.clear();
    scales.addAll(List.of(new DMatrixRMaj(model.scales()), new DMatrixRMaj(model.lengths())));
    return TrustRegionSteps.take(
        (CachedIterate) x,
        model::minimizeWithin,
        memory.numbers().getOrDefault(RADIUS, 0.25 * model.scaledSize()),
        radius -> memory.numbers().put(RADIUS, radius));
  }

  /** Takes the last model's scales and the lengths of its basis vectors, if there was one. */
  private static DenseModel.LeastScale least(List<DMatrixRMaj> last) {
    // A basis vector that shrinks, as one toward an edge does, takes its scale along.
    return (j, length) ->
        last.isEmpty() || j >= last.get(0).getNumElements()
            ? 0
            : SCALE_DECAY * last.get(0).get(j) * Math.min(1, length / last.get(1).get(j));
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
