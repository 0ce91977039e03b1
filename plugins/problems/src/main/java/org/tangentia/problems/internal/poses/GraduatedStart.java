package org.tangentia.problems.internal.poses;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Matrices;

/**
 * The start for a robust loss, by graduated non-convexity. It takes reweighted Gauss–Newton steps
 * under Geman and McClure's loss, whose scale shrinks from the largest residual to the user's.
 *
 * <p>One pass begins at the least-squares estimate. Where the graph is a robot's path, another
 * begins at the dead reckoning, and trusts the odometry until its end. The better result is kept.
 */
final class GraduatedStart {
  /** Each stage divides the squared scale by this. */
  private static final double SHRINKAGE = 2;

  /** A stage ends at a step that gains less than this share of its cost, or after so many. */
  private static final double LEAST_GAIN = 0.02;

  private static final int MOST_STEPS = 5;

  /** The reweighted steps under the user's own loss, before the passes are compared. */
  private static final int LAST_STAGES = 3;

  

  private final PoseProblem problem;
  private final PoseGraph graph;
  private final BooleanSupplier isInterrupted;

  GraduatedStart(PoseProblem problem, BooleanSupplier isInterrupted) {
    this.problem = problem;
    this.graph = problem.graph;
    this.isInterrupted = isInterrupted;
  }

  DMatrixRMaj compute() {
    List<DMatrixRMaj> results = new ArrayList<>();
    long odometry = IntStream.range(0, graph.edges()).filter(graph::isOdometry).count();
    if (2 * odometry > graph.vertices() || problem.chordal.get().isEmpty()) {
      results.add(anneal(problem.firstPoses().odometry(), graph::isOdometry));
    }
    problem.chordal.get().ifPresent(x -> results.add(anneal(x, e -> false)));
    return results.stream()
        .min(Comparator.comparingDouble(x -> problem.robustAt(x).value()))
        .orElseThrow();
  }

  private DMatrixRMaj anneal(DMatrixRMaj start, IntPredicate isTrusted) {
    DMatrixRMaj x = start;
    double largest = Arrays.stream(problem.robustAt(x).squares()).max().orElseThrow();
    for (double scale = Math.min(largest, Double.MAX_VALUE);
        scale > problem.loss.threshold() && !isInterrupted.getAsBoolean();
        scale /= SHRINKAGE) {
      double[] weights = problem.robustAt(x).squares().clone();
      for (int e = 0; e < weights.length; e++) {
        weights[e] = isTrusted.test(e) ? 1 : Math.pow(1 + weights[e] / scale, -2);
      }
      x = minimize(x, weights);
    }
    for (int k = 0; k < LAST_STAGES && !isInterrupted.getAsBoolean(); k++) {
      x = minimize(x, problem.robustAt(x).weights());
    }
    return x;
  }

  private DMatrixRMaj minimize(DMatrixRMaj x, double[] weights) {
    return new GaussNewtonSteps(problem, isInterrupted).minimize(x, weights, LEAST_GAIN, MOST_STEPS);
  }
}
