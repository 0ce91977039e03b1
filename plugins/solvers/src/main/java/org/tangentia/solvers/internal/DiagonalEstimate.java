package org.tangentia.solvers.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;

/** Estimates the diagonal that evens out the rows of a symmetric operator, from a few products. */
public final class DiagonalEstimate {
  /** Each pass halves the exponent of an imbalance, so these reduce 1e24 to less than 10. */
  private static final int PASSES = 6;

  /** With fewer random vectors in a pass, all of them may miss a row by chance. */
  private static final int SAMPLES = 3;

  private DiagonalEstimate() {}

  /**
   * Returns positive d for which the rows of D^(−1/2) H D^(−1/2) have about unit length, by Ruiz's
   * equilibration with random signs. A row of zeros gets the mean of the others, relative to the
   * sizes.
   */
  public static DMatrixRMaj of(UnaryOperator<DMatrixRMaj> operator, DMatrixRMaj sizes) {
    RandomGenerator random = new SplittableRandom(1);
    DMatrixRMaj factors = sizes.copy();
    for (int pass = 0; pass < PASSES; pass++) {
      double[] squares = new double[factors.data.length];
      for (int sample = 0; sample < SAMPLES; sample++) {
        DMatrixRMaj product =
            operator.apply(
                Entrywise.map(
                    factors, j -> random.nextBoolean() ? factors.data[j] : -factors.data[j]));
        Arrays.setAll(
            squares, j -> squares[j] + Math.pow(factors.data[j] * product.data[j], 2) / SAMPLES);
      }
      double mean = Arrays.stream(squares).filter(DiagonalEstimate::isUsable).average().orElse(1);
      Arrays.setAll(
          factors.data,
          j -> factors.data[j] / Math.sqrt(Math.sqrt(isUsable(squares[j]) ? squares[j] : mean)));
    }
    return Entrywise.map(factors, j -> 1 / factors.data[j] / factors.data[j]);
  }

  private static boolean isUsable(double square) {
    return square > 0 && Double.isFinite(square);
  }
}
