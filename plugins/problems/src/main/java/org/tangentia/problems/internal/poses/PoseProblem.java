package org.tangentia.problems.internal.poses;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.problems.internal.Requirements;
import org.tangentia.problems.internal.relaxation.DualCertificate;
import org.tangentia.spi.Context;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Shape;

/**
 * f = Σ ρ(κ‖Rⱼ − RᵢRᵢⱼ‖² + τ‖tⱼ − tᵢ − Rᵢtᵢⱼ‖²) over the edges of a pose graph. Rotation
 * synchronization leaves out the second term.
 */
final class PoseProblem implements Objective {
  /** A smaller graph takes the descent loop only milliseconds, and gets more digits from it. */
  private static final int LEAST_POSES = 200;

  /** The warm start ends with a step that predicts a decrease of this share of the cost. */
  private static final double LAST_DECREASE = 1e-12;

  /** Where it needs more steps, the residuals are so large that the run's solver does better. */
  private static final int MOST_STEPS = 20;

  final PoseGraph graph;
  final Poses poses;
  final Loss cutoff;
  final Lazy<Loss> loss;
  final Lazy<EdgeResiduals> edges;
  final Lazy<BlockPattern> pattern;
  final Lazy<Optional<DMatrixRMaj>> chordal;

  private final Context context;
  private final LossChoice choice;
  private final Lazy<DMatrixRMaj> graduated;

  /** Rotation synchronization from the user's start finds the minimum near that start. */
  private volatile boolean seeksGlobalMinimum;

  private Optional<Staircase.Result> climbed = Optional.empty();

  PoseProblem(PoseGraph graph, LossChoice choice, Context context) {
    this.graph = graph;
    this.choice = choice;
    cutoff = choice.cutoff();
    graduated = new Lazy<>(() -> new GraduatedStart(this, () -> false).compute());
    loss =
        new Lazy<>(
            () ->
                choice.needsEstimate()
                    ? choice.estimated(truncatedAt(graduated.get()).squares())
                    : choice.known());
    this.context = context;
    poses = new Poses(graph);
    edges = new Lazy<>(() -> new EdgeResiduals(graph, context));
    pattern = new Lazy<>(() -> new BlockPattern(graph, context));
    chordal = new Lazy<>(() -> firstPoses().chordal());
    seeksGlobalMinimum = graph.hasTranslations;
  }

  FirstPoses firstPoses() {
    return new FirstPoses(graph, pattern.get());
  }

  /** Returns a new copy of Q = BᵀB. */
  DMatrixSparseCSC dataMatrix() {
    return pattern
        .get()
        .quadraticForm(
            graph.blockSize(), (e, m, weights) -> EdgeResiduals.describe(graph, e, m, weights));
  }

  RobustEvaluation robustAt(DMatrixRMaj x) {
    return new RobustEvaluation(poses, edges.get(), loss::get, x);
  }

  /** The cost in which each outlier counts the same, whatever the user's loss is. */
  RobustEvaluation truncatedAt(DMatrixRMaj x) {
    return new RobustEvaluation(poses, edges.get(), () -> cutoff, x);
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return choice.isRobust() ? PoseEvaluations.robust(this, x) : PoseEvaluations.squared(this, x);
  }

  /**
   * Climbs the staircase from a point whose certificate has failed. The relaxation has one minimum
   * wherever the climb begins, so it is done once.
   */
  synchronized Optional<Staircase.Result> climb(
      LiftedPoint from, DualCertificate failed, BooleanSupplier isInterrupted) {
    if (climbed.isEmpty() && seeksGlobalMinimum) {
      climbed = Staircase.climb(this, from, failed, context.backend(), isInterrupted);
    }
    return climbed;
  }

  /** What the staircase has found, if it has been climbed. */
  synchronized Optional<Staircase.Result> climbed() {
    return climbed;
  }

  @Override
  public Optional<DMatrixRMaj> start(Problem problem, RandomGenerator random) {
    seeksGlobalMinimum = true;
    return choice.isRobust() ? warmStart(problem, random, () -> false) : chordal.get();
  }

  @Override
  public Optional<DMatrixRMaj> warmStart(
      Problem problem, RandomGenerator random, BooleanSupplier isInterrupted) {
    seeksGlobalMinimum = true;
    if (choice.isRobust()) {
      // An estimated scale is part of the cost, so it must not depend on an interruption.
      return Optional.of(
          choice.needsEstimate()
              ? graduated.get()
              : new GraduatedStart(this, isInterrupted).compute());
    }

    return graph.vertices() < LEAST_POSES
        ? Optional.empty()
        : chordal.get().map(x -> refined(x, isInterrupted));
  }

  /** Returns the end of the Gauss–Newton steps from a point. */
  DMatrixRMaj refined(DMatrixRMaj x, BooleanSupplier isInterrupted) {
    return new GaussNewtonSteps(this, isInterrupted).minimize(x, ones(), LAST_DECREASE, MOST_STEPS);
  }

  private double[] ones() {
    double[] ones = new double[graph.edges()];
    Arrays.fill(ones, 1);
    return ones;
  }

  /** The Gauss–Newton matrix depends on the point only through the translations and the loss. */
  @Override
  public Optional<Preconditioner> preconditioner(Problem problem) {
    Lazy<Optional<GaussNewton>> constant =
        new Lazy<>(() -> GaussNewton.at(graph, pattern.get(), new DMatrixRMaj(0, 0), ones()));
    return Optional.of(
        iterate -> {
          DMatrixRMaj x = iterate.space().point();
          Optional<GaussNewton> matrix =
              choice.isRobust() || graph.hasTranslations
                  ? GaussNewton.at(graph, pattern.get(), x, robustAt(x).weights())
                  : constant.get();
          return u -> matrix.map(factor -> factor.solve(x, u)).orElse(u);
        });
  }

  @Override
  public void check(Problem problem) {
    Requirements.minimization(problem);
    Requirements.manifold(
        problem,
        new Shape(graph.blockSize() * graph.vertices(), graph.dimension),
        graph.hasTranslations ? "rigid-motions" : "rotations");
  }
}
