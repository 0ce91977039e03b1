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

  /** A step is halved at most so often. */
  private static final int MOST_HALVINGS = 10;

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

  /** Lowers the weighted sum of squares. */
  private DMatrixRMaj minimize(DMatrixRMaj start, double[] weights) {
    DMatrixRMaj x = start;
    double cost = cost(x, weights);
    for (int k = 0; k < MOST_STEPS; k++) {
      double before = cost;
      x = step(x, cost, weights);
      cost = cost(x, weights);
      if (!(cost < (1 - LEAST_GAIN) * before)) {
        break;
      }
    }
    return x;
  }

  private double cost(DMatrixRMaj x, double[] weights) {
    return Matrices.dot(
        new DMatrixRMaj(problem.robustAt(x).squares()), new DMatrixRMaj(weights));
  }

  private DMatrixRMaj step(DMatrixRMaj x, double cost, double[] weights) {
    DMatrixRMaj step =
        GaussNewton.at(graph, problem.pattern.get(), x, weights)
            .map(matrix -> matrix.solve(x, problem.robustAt(x).gradient(weights)))
            .filter(Matrices::isFinite)
            .orElse(null);
    for (int k = 0; step != null && k <= MOST_HALVINGS; k++) {
      DMatrixRMaj trial = Matrices.add(x, -Math.scalb(1.0, -k), step);
      for (int v = 0, d = graph.dimension; v < graph.vertices(); v++) {
        SmallRotations.project(d, trial.data, v * d * d);
      }
      if (cost(trial, weights) < cost) {
        return trial;
      }
    }
    return x;
  }
}
