package org.tangentia.problems.internal.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.TridiagonalSimilarDecomposition_F64;
import org.tangentia.spi.NumericalException;

/**
 * An orthonormal basis V of a Krylov space of T, orthogonal to some locked eigenvectors, with TV =
 * VH + βveᵀ for a tridiagonal H and the next vector v. Unlike {@code linalg.Lanczos}, it is made
 * for long runs on long vectors: it restarts, and reorthogonalizes only when that is needed.
 *
 * <p>The product of a new vector with one random combination of all earlier ones shows the loss of
 * orthogonality. When that is too large, this vector and the next are orthogonalized against all.
 */
final class LanczosBasis {
  /** The eigenvectors get an error of this size, which is well below their tolerance. */
  private static final double MOST_OVERLAP = 1e-12;

  /** Gram–Schmidt is repeated if it leaves less than this share of a vector's length. */
  private static final double LEAST_KEPT = 0.7;

  /** A remainder of this share of the norm of T is rounding error: the space is invariant. */
  private static final double BREAKDOWN = 1e-14;

  private final Transformation operator;
  private final SplittableRandom random;
  private final int locked;

  /** The locked vectors, then the basis, and then the next vector. */
  private final List<double[]> vectors;

  private final double[] combination;
  private double[] loweredNext;
  private Tridiagonal projection = new Tridiagonal();
  private boolean orthogonalizesNext;
  private boolean isInvariant;

  /** Begins with an empty basis. It overwrites the start. */
  LanczosBasis(
      Transformation operator, List<double[]> locked, double[] start, SplittableRandom random) {
    this.operator = operator;
    this.random = random;
    this.locked = locked.size();
    vectors = new ArrayList<>(locked);
    combination = new double[start.length];
    locked.forEach(this::addToCombination);
    loweredNext = start;
    double norm = orthogonalize(start);
    isInvariant = !(norm > 0);
    append(start, norm);
  }

  /** Returns a vector of independent entries with the variance 1. */
  static double[] randomVector(int size, SplittableRandom random) {
    double[] x = new double[size];
    double width = Math.sqrt(12);
    for (int i = 0; i < size; i++) {
      x[i] = width * (random.nextDouble() - 0.5);
    }
    return x;
  }

  private void addToCombination(double[] v) {
    Vectors.addMultiple(combination, random.nextGaussian(), v);
  }

  private void append(double[] w, double norm) {
    double factor = norm > 0 ? 1 / norm : 0;
    Vectors.scale(w, factor);
    if (loweredNext != w) {
      Vectors.scale(loweredNext, factor);
    }
    vectors.add(w);
  }

  /** Returns the norm of w, and keeps its lowered form. */
  private double measure(double[] w) {
    loweredNext = operator.lowered(w);
    return Math.sqrt(Math.max(0, Vectors.dot(w, loweredNext)));
  }

  /** Makes w orthogonal to all vectors, and returns the norm of what is left. */
  double orthogonalize(double[] w) {
    double norm = measure(w);
    for (int pass = 0; pass < 3 && !vectors.isEmpty(); pass++) {
      double before = norm;
      Vectors.addCombinations(List.of(w), -1, vectors, List.of(Vectors.dots(vectors, loweredNext)));
      norm = measure(w);
      if (norm >= LEAST_KEPT * before) {
        break;
      }
    }
    return norm;
  }

  /** Adds a vector to the basis. */
  void step() {
    double[] v = vectors.get(vectors.size() - 1);
    double[] lowered = loweredNext;
    double[] w = operator.apply(v, lowered);
    if (size() > 0) {
      Vectors.addMultiple(w, -projection.last(), vectors.get(vectors.size() - 2));
    }
    double alpha = Vectors.dot(lowered, w);
    Vectors.addMultiple(w, -alpha, v);
    addToCombination(v);
    double beta = measure(w);
    if (!Double.isFinite(beta)) {
      throw new NumericalException("a Lanczos vector overflowed");
    }
    if (orthogonalizesNext
        || !(Math.abs(Vectors.dot(combination, loweredNext)) <= MOST_OVERLAP * beta)) {
      beta = orthogonalize(w);
      orthogonalizesNext = !orthogonalizesNext;
    }
    isInvariant =
        vectors.size() >= w.length || beta <= BREAKDOWN * (Math.abs(alpha) + projection.last());
    projection.append(alpha, isInvariant ? 0 : beta);
    append(w, isInvariant ? 0 : beta);
  }

  int size() {
    return projection.size();
  }

  /** Whether T maps the space into itself, so that the basis cannot grow. */
  boolean isInvariant() {
    return isInvariant;
  }

  /** The matrix H. */
  Tridiagonal projection() {
    return projection;
  }

  /** Returns ‖TVy − θVy‖ for an eigenpair of H. */
  double residual(double[] y) {
    return Math.abs(projection.last() * y[size() - 1]);
  }

  /** Returns Vy for each y. A y with one more entry also takes the next vector. */
  List<double[]> combine(List<double[]> coordinates) {
    List<double[]> results = coordinates.stream().map(y -> new double[operator.size()]).toList();
    if (!results.isEmpty()) {
      Vectors.addCombinations(
          results, 1, vectors.subList(locked, locked + coordinates.get(0).length), coordinates);
    }
    return results;
  }

  /**
   * Shrinks the space to that of the Ritz vectors for so many of the largest values: Wu and Simon's
   * thick restart. In that basis H has the shape of an arrow, which is made tridiagonal again by a
   * similarity that leaves the next vector alone.
   */
  void restart(int kept) {
    double[] values = IntStream.range(0, kept).mapToDouble(projection::value).toArray();
    List<double[]> ritz = projection.vectors(values);
    DMatrixRMaj arrow = new DMatrixRMaj(kept + 1, kept + 1);
    for (int i = 1; i <= kept; i++) {
      arrow.set(i, i, values[i - 1]);
      arrow.set(0, i, projection.last() * ritz.get(i - 1)[size() - 1]);
      arrow.set(i, 0, arrow.get(0, i));
    }
    TridiagonalSimilarDecomposition_F64<DMatrixRMaj> reduction =
        DecompositionFactory_DDRM.tridiagonal(kept + 1);
    if (!reduction.decompose(arrow)) {
      throw new NumericalException("a Lanczos restart failed");
    }
    DMatrixRMaj q = reduction.getQ(null, false);
    DMatrixRMaj h = reduction.getT(null);
    // The rows are taken in reverse, so that the next vector comes last.
    List<double[]> coordinates = new ArrayList<>();
    Tridiagonal reduced = new Tridiagonal();
    for (int j = kept; j >= 1; j--) {
      double[] y = new double[size()];
      for (int i = 1; i <= kept; i++) {
        Vectors.addMultiple(y, q.get(i, j), ritz.get(i - 1));
      }
      coordinates.add(y);
      reduced.append(h.get(j, j), h.get(j, j - 1));
    }
    List<double[]> basis = combine(coordinates);
    vectors.subList(locked, vectors.size() - 1).clear();
    vectors.addAll(locked, basis);
    projection = reduced;
    Arrays.fill(combination, 0);
    vectors.subList(0, vectors.size() - 1).forEach(this::addToCombination);
    orthogonalizesNext = true;
  }
}
