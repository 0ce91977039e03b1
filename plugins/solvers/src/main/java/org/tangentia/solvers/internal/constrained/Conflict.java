package org.tangentia.solvers.internal.constrained;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.solvers.internal.Costs;
import org.tangentia.solvers.internal.Entrywise;
import org.tangentia.solvers.internal.Streaks;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;

/**
 * Tests multipliers z as a sign that the constraints cannot hold, as in Farkas's lemma: Σ zᵢcᵢ is
 * positive, and no step within the bounds lowers it. For convex constraints that is a proof. For
 * others it holds near the point only.
 */
final class Conflict {
  /** The gradients of the rows must cancel to this share for a solver to give up. */
  private static final double CERTAIN = 1e-9;

  /** At this share the conflict is likely, and is named if the solver gives up. */
  private static final double LIKELY = 1e-2;

  /**
   * A conflict that is likely in so many iterations in a row is no accident of the variables'
   * scales.
   */
  private static final int LASTING = 12;

  /** The violation must be so many times what a step as large as the point could remove. */
  private static final double MARGIN = 10;

  /** A row is named if it has this share of the largest weight. */
  private static final double LEAST_SHARE = 1e-3;

  /** A variable within this share of its size from a bound is stopped by it. */
  private static final double NEAR_BOUND = 1e-3;

  /** A conflict of curved constraints may be local, so a solver tries so many other points. */
  private static final int MOST_RETRIES = 2;

  private static final String RETRIES = "retries";

  private final Iterate x;
  private final ConstraintValues c;
  private final DMatrixRMaj sizes;
  private final double[] weights;
  private final DMatrixRMaj gradient;
  private final BitSet binding;
  private final double violation;
  private final double slope;

  /** Takes multipliers, of which any beyond the rows of c are ignored. */
  Conflict(Iterate x, ConstraintValues c, double[] multipliers) {
    this.x = x;
    this.c = c;
    sizes = x.sizes();
    double[] rowSizes = ConstraintSizes.of(c, sizes);
    weights =
        IntStream.range(0, c.size())
            .mapToDouble(i -> Math.abs(multipliers[i]) * rowSizes[i])
            .toArray();

    gradient = c.addGradient(c.point.createLike(), multipliers);
    binding = ClippedLagrangian.binding(c, gradient, j -> NEAR_BOUND * sizes.data[j]);
    violation =
        IntStream.range(0, c.size()).mapToDouble(i -> multipliers[i] * c.values[i]).sum()
            - binding.stream()
                .mapToDouble(j -> gradient.data[j] * (c.point.data[j] - boundAgainst(j)))
                .sum();
    DMatrixRMaj tangent = x.space().project(gradient);
    slope =
        Matrices.norm(
            Entrywise.map(sizes, j -> binding.get(j) ? 0 : tangent.data[j] * sizes.data[j]));
  }

  /** The bound toward which the gradient pushes an entry. */
  private double boundAgainst(int entry) {
    return gradient.data[entry] > 0
        ? c.bounds.orElseThrow().lower(entry)
        : c.bounds.orElseThrow().upper(entry);
  }

  private boolean holds(double cancellation) {
    double weight = Arrays.stream(weights).sum();
    return violation > Math.max(MARGIN * slope, CERTAIN * weight) && slope <= cancellation * weight;
  }

  /**
   * Whether a solver should give up: the sign is clear, or has been there for some iterations in a
   * row.
   */
  boolean isCertain(Memory memory) {
    return Streaks.record(memory, "likely-conflicts", isLikely()) >= LASTING || holds(CERTAIN);
  }

  /** Whether the violation is far more than an error of Σ zᵢcᵢ. */
  boolean exceeds(double error) {
    return violation > MARGIN * error;
  }

  boolean isLikely() {
    return holds(LIKELY);
  }

  /**
   * Returns the names of the constraints that take part, given all constraints with the bounds
   * among them.
   */
  List<String> names(ConstraintValues all) {
    double least = LEAST_SHARE * Arrays.stream(weights).max().orElse(0);
    Set<String> names = new HashSet<>();
    c.blocks.stream()
        .filter(
            block ->
                Arrays.stream(weights, block.first(), block.end())
                    .anyMatch(weight -> weight >= least))
        .forEach(block -> names.add(block.name()));
    BitSet stopping = new BitSet();
    binding.stream()
        .filter(
            j ->
                Math.abs(gradient.data[j]) * sizes.data[j]
                    >= least / Math.sqrt(binding.cardinality()))
        .forEach(stopping::set);
    BoundMultipliers.of(all, c.bounds, stopping, gradient)
        .forEach(
            (name, multipliers) -> {
              if (Matrices.norm(multipliers) > 0) {
                names.add(name);
              }
            });
    return all.blocks.stream().map(ConstraintValues.Block::name).filter(names::contains).toList();
  }

  /**
   * Returns a random point nearby from which to begin again, with the memory emptied. There is none
   * if the conflict is likely to be real: all is linear, or it has come back each time.
   */
  Optional<Iterate> retry(Iterate from, Memory memory) {
    Manifold manifold = x.problem().manifold();
    double retries = memory.numbers().getOrDefault(RETRIES, 0.0) + 1;
    if (retries > MOST_RETRIES
        || (manifold.dimension() == manifold.shape().size()
            && c.blocks.stream().allMatch(block -> block.constraint().isLinear()))) {
      return Optional.empty();
    }
    RandomGenerator random = new SplittableRandom((long) retries);
    DMatrixRMaj step =
        x.space()
            .project(
                Entrywise.map(sizes, j -> sizes.data[j] * random.nextDouble(-0.5, 0.5) * retries));
    Optional<Iterate> other =
        from.retract(step)
            .map(y -> from.at(c.clip(y.space().point())))
            .filter(y -> Double.isFinite(Costs.orInfinity(Optional.of(y))));
    if (other.isPresent()) {
      memory.clear();
      memory.numbers().put(RETRIES, retries);
    }
    return other;
  }
}
