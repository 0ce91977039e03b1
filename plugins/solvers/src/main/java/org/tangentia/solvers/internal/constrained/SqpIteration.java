package org.tangentia.solvers.internal.constrained;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.solvers.internal.Costs;
import org.tangentia.solvers.internal.Entrywise;
import org.tangentia.solvers.internal.ScaledBasis;
import org.tangentia.solvers.internal.Scales;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;

/** One iteration of {@link Sqp}. */
final class SqpIteration {
  private static final String MULTIPLIERS = "multipliers";
  private static final String WEIGHTS = "weights";
  private static final String DAMPING = "damping";
  private static final String ELASTIC_PENALTY = "price";
  private static final String ELASTIC_AT = "elastic-at-price";

  /** At first, the damping alone would stop a step after ten times the size of a variable. */
  private static final double FIRST_DAMPING = 0.1;

  /** The damping stays above this share of the gradient, unless it is what holds the step back. */
  private static final double USUAL_DAMPING = 1e-6;

  /** It also follows the multipliers by this share, whose rounding errors it must outweigh. */
  private static final double MULTIPLIER_SHARE = 1e-4;

  /** At first, a constraint may cost so many times the slope of the cost. */
  private static final double FIRST_ELASTIC_PENALTY = 1e2;

  /** The elastic penalty rises by this factor after each step that leaves most of the violation. */
  private static final double ELASTIC_PENALTY_GROWTH = 30;

  /** Beyond so many times the slope of the cost, the cost is lost in rounding. */
  private static final double MOST_ELASTIC_PENALTY = 1e15;

  /** A weight of the merit function exceeds its multiplier by this factor. */
  private static final double WEIGHT_MARGIN = 1.2;

  /**
   * A step may violate a row by this share of its size, or else by twice the present worst share.
   */
  private static final double MOST_VIOLATION = 1;

  private static final double SUFFICIENT_DECREASE = 1e-4;

  /** Each trial halves the step, which so shrinks to 1e-9 of its length. */
  private static final int MOST_TRIALS = 30;

  private final Iterate x;
  private final ConstraintValues c;
  private final ScaledBasis basis;
  private final Memory memory;
  private final double[] sizes;
  private final double[] last;
  private final DMatrixRMaj slopes;

  private final double scale;
  private final double shift;
  private final double elasticPenalty;
  private final SqpSubproblem subproblem;
  private final SqpSubproblem.Solution solution;
  private final double[] weights;

  SqpIteration(Iterate x, ConstraintValues c, ScaledBasis basis, Memory memory, Backend backend) {
    this.x = x;
    this.c = c;
    this.basis = basis;
    this.memory = memory;
    sizes = ConstraintSizes.of(c, x.sizes());
    last = multipliers(memory, c.size());
    slopes = basis.slopes(x.euclideanGradient());
    DMatrixRMaj hessian =
        basis.matrixOf(
            LagrangianCurvature.at(new Lagrangian(x, c, Lagrangian.Penalty.linear(last)), memory));
    double slope = CommonOps_DDRM.elementMaxAbs(slopes);
    double force =
        IntStream.range(0, c.size()).mapToDouble(i -> Math.abs(last[i]) * sizes[i]).max().orElse(0);
    double known = Math.max(slope, MULTIPLIER_SHARE * force);
    scale = known > 0 ? known : Scales.ofCost(x, DMatrixRMaj::createLike);
    shift = scale * memory.numbers().getOrDefault(DAMPING, FIRST_DAMPING);
    elasticPenalty =
        memory
            .numbers()
            .merge(ELASTIC_PENALTY, FIRST_ELASTIC_PENALTY * (slope > 0 ? slope : 1), Math::max);
    // A row that the last step has left violated at the full elastic penalty is likely to stay so.
    double lastElasticPenalty = memory.numbers().getOrDefault(ELASTIC_AT, Double.POSITIVE_INFINITY);
    IntPredicate isActive =
        i ->
            (c.isEquality(i) || last[i] > 0)
                && (i >= c.generalRows()
                    || Math.abs(last[i]) * sizes[i] < 0.5 * lastElasticPenalty);
    subproblem = new SqpSubproblem(c, sizes, basis, slopes, hessian, shift, isActive, backend);
    solution = subproblem.solve(c.values, elasticPenalty);
    memory
        .numbers()
        .compute(ELASTIC_AT, (name, before) -> solution.isElastic() ? elasticPenalty : null);
    weights = weights(solution.multipliers().data);
  }

  /** The multipliers of the last iteration, for at least so many rows. */
  static double[] multipliers(Memory memory, int rows) {
    List<DMatrixRMaj> kept = memory.matrices(MULTIPLIERS);
    return kept.isEmpty() ? new double[rows] : kept.get(0).data;
  }

  /** Powell's rule: a weight follows its multiplier upward at once, and downward by halves. */
  private double[] weights(double[] multipliers) {
    List<DMatrixRMaj> kept = memory.matrices(WEIGHTS);
    double[] before = kept.isEmpty() ? new double[c.size()] : kept.remove(0).data;
    DMatrixRMaj now =
        Entrywise.map(
            solution.multipliers(),
            i -> {
              double needed =
                  Math.min(WEIGHT_MARGIN * Math.abs(multipliers[i]), elasticPenalty / sizes[i]);
              return Math.max(needed, 0.5 * (before[i] + needed));
            });
    kept.add(now);
    return now.data;
  }

  private double weightedViolation(double[] values) {
    return IntStream.range(0, c.generalRows())
        .mapToDouble(i -> weights[i] * c.violation(i, values[i]))
        .sum();
  }

  private double worstShare(double[] values) {
    return IntStream.range(0, c.generalRows())
        .mapToDouble(i -> c.violation(i, values[i]) / sizes[i])
        .max()
        .orElse(0);
  }

  private double merit(Lagrangian y) {
    return worstShare(y.constraints.values) <= Math.max(MOST_VIOLATION, 2 * worstShare(c.values))
        ? y.cost.cost() + weightedViolation(y.constraints.values)
        : Double.POSITIVE_INFINITY;
  }

  /** Returns the next iterate, which is x itself if only the multipliers have changed. */
  Iterate run() {
    StepRecord steps = new StepRecord(memory);
    DMatrixRMaj coordinates = solution.coordinates();
    double length = StepRecord.length(x, basis.vector(coordinates));
    double slope =
        Matrices.dot(slopes, coordinates)
            + weightedViolation(solution.values().data)
            - weightedViolation(c.values);
    double noise =
        Costs.ROUNDING
            * (Costs.size(x)
                + IntStream.range(0, c.generalRows())
                    .mapToDouble(i -> weights[i] * sizes[i])
                    .sum());
    Lagrangian origin =
        new Lagrangian(x, c, Lagrangian.Penalty.linear(solution.multipliers().data));
    CorrectedPath path = CorrectedPath.straight(origin, basis.vector(coordinates));
    double first = steps.allowedShare(length);
    Predicate<CorrectedPath.Trial> isAcceptable =
        trial ->
            merit(trial.end()) - merit(origin)
                    <= SUFFICIENT_DECREASE * trial.alpha() * Math.min(slope, 0) + noise
                && CorrectedPath.hasGradient(trial.end());
    CorrectedPath.Trial found =
        path.backtrack(
                first,
                length > 0 ? MOST_TRIALS : 0,
                trial -> Optional.of(trial).filter(isAcceptable),
                trial -> corrected(path, trial.end(), trial.alpha()))
            .orElse(null);
    if (found == null) {
      adapt(length > 0 ? 0 : 1, false);
      return steps.record(x, length, 0, isElasticPenaltyRising());
    }
    Lagrangian end = found.end();
    double alpha = found.alpha();
    LagrangianCurvature.update(origin, found.path().step(alpha), end, memory);
    adapt(alpha, alpha == first);
    return steps.record(
        end.cost, length, alpha, merit(origin) - merit(end) > noise || isElasticPenaltyRising());
  }

  /**
   * Solves the program again, with what the rejected end has shown of the constraints' curvature.
   */
  private Optional<CorrectedPath> corrected(CorrectedPath straight, Lagrangian end, double alpha) {
    double[] values = c.values.clone();
    for (int i = 0; i < c.generalRows(); i++) {
      double linear = (1 - alpha) * c.values[i] + alpha * solution.values().data[i];
      values[i] += end.constraints.values[i] - linear;
    }
    DMatrixRMaj correction =
        Matrices.add(
            subproblem.solve(values, elasticPenalty).coordinates(), -1, solution.coordinates());
    double length = Matrices.norm(correction);
    return length > 0 && length <= alpha * Matrices.norm(solution.coordinates())
        ? Optional.of(
            new CorrectedPath(
                straight.origin(),
                straight.p(),
                basis.vector(Matrices.scale(1 / alpha / alpha, correction))))
        : Optional.empty();
  }

  private boolean isElasticPenaltyRising() {
    return solution.isElastic()
        && worstShare(solution.values().data) > 0.5 * worstShare(c.values)
        && elasticPenalty
            < MOST_ELASTIC_PENALTY
                * Math.max(
                    CommonOps_DDRM.elementMaxAbs(slopes),
                    Scales.ofCost(x, DMatrixRMaj::createLike));
  }

  /**
   * Updates the multipliers, the damping and the elastic penalty after a step of the given share.
   */
  private void adapt(double alpha, boolean wasFirstTrial) {
    double[] found = solution.multipliers().data;
    double share = alpha > 0 ? alpha : 1;
    memory
        .matrices()
        .put(
            MULTIPLIERS,
            new ArrayList<>(
                List.of(
                    Entrywise.map(
                        solution.multipliers(),
                        i -> found[i] == 0 ? 0 : last[i] + share * (found[i] - last[i])))));
    DMatrixRMaj p = solution.coordinates();
    double damping = shift / scale;
    boolean holdsBack = shift * Matrices.dot(p, p) > 0.1 * Math.abs(Matrices.dot(slopes, p));
    memory
        .numbers()
        .put(
            DAMPING,
            wasFirstTrial
                ? holdsBack
                    ? 0.1 * damping
                    : Math.min(damping, Math.max(USUAL_DAMPING, 0.1 * damping))
                : alpha < 0.1
                    ? Math.min(1 / USUAL_DAMPING, Math.max(USUAL_DAMPING, 10 * damping))
                    : damping);
    if (isElasticPenaltyRising()) {
      memory.numbers().put(ELASTIC_PENALTY, ELASTIC_PENALTY_GROWTH * elasticPenalty);
    }
  }
}
