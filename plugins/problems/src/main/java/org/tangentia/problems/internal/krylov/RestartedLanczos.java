package org.tangentia.problems.internal.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Finds the largest eigenpairs of a transformation, with every copy of a repeated eigenvalue.
 *
 * <p>A Krylov space holds one vector of each eigenspace. So the search goes in rounds: each locks
 * the pairs that it has found, and the next begins at a new random vector that is orthogonal to
 * them. The last round only shows that its start has no part in a further copy.
 */
final class RestartedLanczos {
  /** About the chance that a random start has too small a part in a copy for it to be seen. */
  private static final double CHANCE_TO_MISS = 1e-5;

  /** Rounding errors of the largest value would spoil one below this share, in the same round. */
  private static final double LEAST_SHARE = 1e-4;

  /** A residual cannot fall far below this share of the norm of T. */
  private static final double ROUNDING = 1e-15;

  /** Convergence is tested after each growth of the basis by this share. */
  private static final double TEST_SHARE = 0.03;

  /** The basis may take this share of the heap. */
  private static final double HEAP_SHARE = 0.2;

  /** A longer basis hardly saves steps, and makes each reorthogonalization slower. */
  private static final int LONGEST_BASIS = 400;

  /** An eigenvalue of T and its vector. */
  private static final class Pair {
    final double value;
    final double[] vector;

    Pair(double value, double[] vector) {
      this.value = value;
      this.vector = vector;
    }
  }

  private final Transformation operator;
  private final int count;
  private final int capacity;
  private final SplittableRandom random;

  /** The eigenpairs so far, descending. */
  private final List<Pair> locked = new ArrayList<>();

  private LanczosBasis basis;

  /** Where this round only looks for copies, the least value of which a copy would matter. */
  private double leastCopy = Double.NaN;

  private boolean isDone;

  RestartedLanczos(Transformation operator, int count, SplittableRandom random) {
    this.operator = operator;
    this.count = count;
    this.random = random;
    double fitting = HEAP_SHARE * Runtime.getRuntime().maxMemory() / Double.BYTES / operator.size();
    capacity = 2 * count + (int) Math.max(20, Math.min(fitting, LONGEST_BASIS + 2.0 * count));
    basis = new LanczosBasis(operator, List.of(), randomVector(), random);
  }

  private double[] randomVector() {
    return LanczosBasis.randomVector(operator.size(), random);
  }

  /** Goes on for at most so many steps, and returns whether all pairs are found. */
  boolean run(long steps, BooleanSupplier isInterrupted) {
    for (long k = 0; k < steps && !isDone && !isInterrupted.getAsBoolean(); k++) {
      if (basis.isInvariant()) {
        // The locked vectors span all that there is.
        isDone = true;
        break;
      }
      if (basis.size() >= capacity) {
        basis.restart(count + (capacity - count) / 3);
        leastCopy = Double.NaN;
      }
      basis.step();
      if (basis.isInvariant() || basis.size() % (1 + (int) (TEST_SHARE * basis.size())) == 0) {
        test();
      }
    }
    return isDone;
  }

  private void test() {
    Tridiagonal h = basis.projection();
    int wanted = wanted(h);
    if (wanted == 0) {
      isDone =
          h.weightAbove(leastCopy) * operator.size() <= CHANCE_TO_MISS * CHANCE_TO_MISS
              || hasConverged(h.value(0));
      return;
    }
    int trusted = operator.damps() ? h.countAbove(LEAST_SHARE * h.value(0)) : h.size();
    int found = Math.min(wanted, Math.max(1, trusted));
    boolean isShort = locked.size() + h.size() < count && found == h.size();
    if ((isShort && !basis.isInvariant()) || !hasConverged(h.value(found - 1))) {
      return;
    }
    double[] values = IntStream.range(0, found).mapToDouble(h::value).toArray();
    List<double[]> coordinates = h.vectors(values);
    if (IntStream.range(0, found)
        .allMatch(i -> basis.residual(coordinates.get(i)) <= allowed(values[i]))) {
      lock(values, coordinates, found == wanted);
    }
  }

  /** How many Ritz values of this round are among the largest, with the locked ones. */
  private int wanted(Tridiagonal h) {
    int wanted = Math.min(h.size(), Math.max(0, count - locked.size()));
    while (wanted < Math.min(count, h.size())
        && h.countAbove(clearlyAbove(locked.get(count - wanted - 1).value)) > wanted) {
      wanted++;
    }
    return wanted;
  }

  private double allowed(double value) {
    double norm = basis.projection().norm();
    return Math.max(operator.allowedResidual(value, norm), ROUNDING * norm);
  }

  /** Values that are nearer to each other count as equal. */
  private double clearlyAbove(double value) {
    return value + 10 * ROUNDING * basis.projection().norm() + 1e-12 * Math.abs(value);
  }

  private boolean hasConverged(double value) {
    return basis.residual(basis.projection().vectors(value).get(0)) <= allowed(value);
  }

  private List<double[]> ritzVectors(double[] values, List<double[]> coordinates) {
    List<double[]> extended = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      double[] y = Arrays.copyOf(coordinates.get(i), basis.size() + 1);
      if (operator.damps() && basis.residual(y) <= allowed(values[i]) && values[i] > 0) {
        y[basis.size()] = basis.projection().last() * y[basis.size() - 1] / values[i];
      }
      extended.add(y);
    }
    return basis.combine(extended);
  }

  /** Locks some Ritz pairs, and begins the next round unless no copy can matter. */
  private void lock(double[] values, List<double[]> coordinates, boolean areAllWanted) {
    List<double[]> vectors = ritzVectors(values, coordinates);
    for (int i = 0; i < values.length; i++) {
      locked.add(new Pair(values[i], vectors.get(i)));
    }
    locked.sort(Comparator.comparingDouble(pair -> -pair.value));
    double[] start = randomVector();
    leastCopy = Double.NaN;
    if (areAllWanted && locked.size() >= count) {
      double limit = clearlyAbove(locked.get(count - 1).value);
      leastCopy = Arrays.stream(values).filter(value -> value > limit).min().orElse(Double.NaN);
      isDone = Double.isNaN(leastCopy);
      // The old basis holds the next eigenvectors, but no copy. Without them, the test is quicker.
      if (!isDone && 2 * (basis.size() + locked.size()) < operator.size()) {
        basis.orthogonalize(start);
      }
    }
    if (!isDone) {
      basis =
          new LanczosBasis(operator, locked.stream().map(p -> p.vector).toList(), start, random);
    }
  }

  /** The best vectors so far, descending. There may be fewer than were asked for. */
  List<double[]> vectors() {
    List<Pair> best = new ArrayList<>(locked);
    Tridiagonal h = basis.projection();
    if (!isDone && h.size() > 0) {
      double[] values = IntStream.range(0, wanted(h)).mapToDouble(h::value).toArray();
      List<double[]> vectors = ritzVectors(values, h.vectors(values));
      for (int i = 0; i < values.length; i++) {
        best.add(new Pair(values[i], vectors.get(i)));
      }
      best.sort(Comparator.comparingDouble(pair -> -pair.value));
    }
    return best.stream().limit(count).map(pair -> pair.vector).toList();
  }

  /** The basis of the first round, as long as no pair is locked. */
  Optional<LanczosBasis> firstRound() {
    return Optional.of(basis).filter(any -> locked.isEmpty() && basis.size() > count);
  }
}
