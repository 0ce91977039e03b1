package org.tangentia.problems.internal.krylov;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;

/**
 * Computes eigenvectors for the least eigenvalues. It chooses the transformation on which Lanczos's
 * method runs, by the predicted costs of factoring and of iterating. An instance serves one solve.
 */
public final class EigenSolver {
  /** A smaller problem takes the descent loop only milliseconds. */
  public static final int LEAST_SIZE = 200;

  /** A dense matrix is decomposed whole if more than this share of its eigenvalues is wanted. */
  private static final double DENSE_SHARE = 0.15;

  /** A factorization is preferred up to the cost of so many products with the matrix. */
  private static final double PRODUCTS_PER_FACTOR = 1000;

  /** After so many products, and as many again for every ten pairs, iterating has failed. */
  private static final long MOST_PRODUCTS = 20_000;

  /** The steps with a factor, beside three for each pair, before a nearer shift is looked for. */
  private static final int STEPS_PER_SHIFT = 30;

  private static final int MOST_SHIFTS = 10;

  /** Products give an eigenvalue of this share of the matrix's scale to about seven digits. */
  private static final double RESOLVED = 1e-8;

  /** With a good shift, so many times those steps are ample. */
  private static final int PATIENCE = 30;

  /**
   * Eigenvectors as columns, by ascending eigenvalue.
   *
   * @param factor the factorization that was used, if any
   */
  public record Solution(
      DMatrixRMaj vectors, boolean hasConverged, Optional<ShiftedInverse> factor) {}

  private final int count;
  private final SplittableRandom random;
  private final BooleanSupplier isInterrupted;

  /** Prepares to find so many eigenvectors. */
  public EigenSolver(int count, RandomGenerator random, BooleanSupplier isInterrupted) {
    this.count = count;
    this.random = new SplittableRandom(random.nextLong());
    this.isInterrupted = isInterrupted;
  }

  /** Solves for sign times a dense matrix, with the given product. */
  public Optional<Solution> ofDense(
      DMatrixRMaj a, UnaryOperator<DMatrixRMaj> product, double sign, Backend backend) {
    if (count <= DENSE_SHARE * a.numRows && a.numRows >= LEAST_SIZE) {
      double scale =
          IntStream.range(0, a.numRows).mapToDouble(i -> Math.abs(a.get(i, i))).max().orElseThrow();
      return orFactored(
          ofProducts(product, sign, a.numRows),
          product,
          scale,
          () -> Pencil.of(a, sign, Optional.empty(), backend));
    }
    return unlessOverflow(
        () -> {
          DMatrixRMaj all = backend.eigen(Matrices.scale(sign, a)).vectors();
          return Optional.of(
              new Solution(
                  CommonOps_DDRM.extract(all, 0, a.numRows, 0, count), true, Optional.empty()));
        });
  }

  /** Solves for sign times a matrix that is known by its products, which must be new matrices. */
  public Optional<Solution> ofProducts(UnaryOperator<DMatrixRMaj> product, double sign, int size) {
    // Beyond so many products, the preconditioned descent is the better method.
    return unlessOverflow(() -> iterate(new Negation(product, sign, size), size + 10L * count));
  }

  /**
   * Solves for a sparse matrix.
   *
   * @param product multiplies by sign times the pencil's matrix, and counts that
   */
  public Optional<Solution> ofSparse(
      Pencil pencil, UnaryOperator<DMatrixRMaj> product, double sign) {
    return unlessOverflow(
        () -> chooseForSparse(pencil, new Negation(product, sign, pencil.matrix().numRows)));
  }

  private Optional<Solution> chooseForSparse(Pencil pencil, Negation negated) {
    double productCost = pencil.matrix().nz_length + 2.0 * negated.size();
    Optional<Solution> factored =
        ShiftedInverse.of(pencil, PRODUCTS_PER_FACTOR * productCost).flatMap(this::ofFactor);
    if (factored.isPresent()) {
      return factored;
    }
    long products = MOST_PRODUCTS + MOST_PRODUCTS * count / 10;
    Optional<Solution> iterated =
        ChebyshevFilter.of(negated, count, pencil.upperBound(1), random)
            .map(filter -> iterate(filter, products / filter.degree()))
            .orElseGet(() -> iterate(negated, products));
    return orFactored(iterated, negated.product(), pencil.scale(), () -> pencil);
  }

  /**
   * Factors at any cost, if iterating has failed or all its eigenvalues are tiny beside the scale
   * of the matrix. Products lose those in rounding, as where a huge penalty fixes a boundary.
   */
  private Optional<Solution> orFactored(
      Optional<Solution> iterated,
      UnaryOperator<DMatrixRMaj> product,
      double scale,
      Supplier<Pencil> pencil) {
    boolean isResolved =
        iterated
            .filter(Solution::hasConverged)
            .map(found -> CommonOps_DDRM.extractColumn(found.vectors, count - 1, null))
            .filter(last -> Math.abs(Matrices.dot(last, product.apply(last))) >= RESOLVED * scale)
            .isPresent();
    return isResolved || isInterrupted.getAsBoolean()
        ? iterated
        : ShiftedInverse.of(pencil.get(), Double.POSITIVE_INFINITY)
            .flatMap(this::ofFactor)
            .or(() -> iterated);
  }

  /** Solves a generalized problem from a first factorization. The vectors are B-orthonormal. */
  public Optional<Solution> ofFactor(ShiftedInverse first) {
    return unlessOverflow(() -> shiftAndIterate(first));
  }

  private Optional<Solution> shiftAndIterate(ShiftedInverse first) {
    long steps = STEPS_PER_SHIFT + 3L * count;
    ShiftedInverse factor = first;
    RestartedLanczos lanczos = new RestartedLanczos(factor, count, random);
    for (int k = 0;
        k < MOST_SHIFTS && !lanczos.run(steps, isInterrupted) && !isInterrupted.getAsBoolean();
        k++) {
      ShiftedInverse old = factor;
      factor = lanczos.firstRound().flatMap(basis -> old.nearer(basis, count)).orElse(old);
      if (factor != old) {
        lanczos = new RestartedLanczos(factor, count, random);
      }
    }
    return solution(lanczos, lanczos.run(PATIENCE * steps, isInterrupted), Optional.of(factor))
        .map(factor::purified);
  }

  private Optional<Solution> iterate(Transformation operator, long steps) {
    RestartedLanczos lanczos = new RestartedLanczos(operator, count, random);
    return solution(lanczos, lanczos.run(steps, isInterrupted), Optional.empty());
  }

  private Optional<Solution> solution(
      RestartedLanczos lanczos, boolean hasConverged, Optional<ShiftedInverse> factor) {
    List<double[]> vectors = lanczos.vectors();
    return vectors.size() < count
        ? Optional.empty()
        : Optional.of(new Solution(Vectors.matrix(vectors), hasConverged, factor));
  }

  /** The descent loop copes with entries whose squares overflow, or else says what is wrong. */
  private static Optional<Solution> unlessOverflow(Supplier<Optional<Solution>> solve) {
    try {
      return solve.get();
    } catch (NumericalException e) {
      return Optional.empty();
    }
  }
}
