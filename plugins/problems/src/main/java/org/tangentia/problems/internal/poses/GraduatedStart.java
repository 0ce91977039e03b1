package org.tangentia.problems.internal.poses;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The start for a robust loss, by graduated non-convexity. It takes reweighted Gauss–Newton steps
 * under Geman and McClure's loss, whose scale shrinks to the cutoff for outliers.
 *
 * <p>One pass begins at the least-squares estimate, with the scale of the largest residual. Where
 * the graph is a robot's path, another begins at the dead reckoning and trusts the odometry. There
 * the true loop closures already fit best, and a large scale would let the false ones fold the map.
 * So that pass begins at the median of their residuals. The better result is kept.
 */
final class GraduatedStart {
  /** Each stage divides the squared scale by this. */
  private static final double SHRINKAGE = 2;

  /** A stage ends at a step that gains less than this share of its cost, or after so many. */
  private static final double LEAST_GAIN = 0.02;

  private static final int MOST_STEPS = 5;

  /** The reweighted steps under the truncated loss, before the passes are compared. */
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
      results.add(anneal(problem.firstPoses().odometry(), graph::isOdometry, 0.5));
    }
    problem.chordal.get().ifPresent(x -> results.add(anneal(x, e -> false, 1)));
    return results.stream()
        .min(Comparator.comparingDouble(x -> problem.truncatedAt(x).value()))
        .orElseThrow();
  }

  /** Begins at the given quantile of the squared residuals that are not trusted. */
  private DMatrixRMaj anneal(DMatrixRMaj start, IntPredicate isTrusted, double quantile) {
    DMatrixRMaj x = start;
    double[] squares = problem.truncatedAt(x).squares();
    double[] doubted =
        IntStream.range(0, squares.length)
            .filter(isTrusted.negate())
            .mapToDouble(e -> Math.min(squares[e], Double.MAX_VALUE))
            .sorted()
            .toArray();
    double first = doubted.length == 0 ? 0 : doubted[(int) (quantile * (doubted.length - 1))];
    for (double scale = Math.max(first, SHRINKAGE * problem.cutoff.threshold());
        scale > problem.cutoff.threshold() && !isInterrupted.getAsBoolean();
        scale /= SHRINKAGE) {
      double[] weights = problem.truncatedAt(x).squares().clone();
      for (int e = 0; e < weights.length; e++) {
        weights[e] = isTrusted.test(e) ? 1 : Math.pow(1 + weights[e] / scale, -2);
      }
      x = minimize(x, weights);
    }
    for (int k = 0; k < LAST_STAGES && !isInterrupted.getAsBoolean(); k++) {
      x = minimize(x, problem.truncatedAt(x).weights());
    }
    return x;
  }

  private DMatrixRMaj minimize(DMatrixRMaj x, double[] weights) {
    return new GaussNewtonSteps(problem, isInterrupted)
        .minimize(x, weights, LEAST_GAIN, MOST_STEPS);
  }
}
