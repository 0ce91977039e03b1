package org.tangentia.problems.internal.graph;

import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.problems.internal.matrix.SparseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * Rounds a solution of the relaxation to a cut by random hyperplanes (Goemans and Williamson). Each
 * cut is improved by moving single vertices, and the best one by simulated annealing.
 */
final class HyperplaneRounding {
  /**
   * A vertex changes sides only for a gain above this share of ‖A‖₁, so that rounding errors cannot
   * make the local search cycle.
   */
  private static final double MIN_RELATIVE_GAIN = 1e-13;

  /** This many hyperplanes share one matrix product, which bounds the memory for many trials. */
  private static final int BATCH_SIZE = 32;

  private static final long SWEEPS_PER_TRIAL = 10;

  private HyperplaneRounding() {}

  /** Tries so many hyperplanes on the rows of Y. A is half the matrix of weights. */
  static Cut best(DMatrixSparseCSC a, DMatrixRMaj y, int trials, Backend backend) {
    double leastGain = MIN_RELATIVE_GAIN * SparseMatrices.oneNorm(a);
    SplittableRandom random = new SplittableRandom(1);
    Cut rounded =
        IntStream.iterate(trials, left -> left > 0, left -> left - BATCH_SIZE)
            .mapToObj(
                left -> Matrices.gaussian(new Shape(Math.min(BATCH_SIZE, left), y.numCols), random))
            .flatMap(normals -> Arrays.stream(backend.multiplyTransposeB(normals, y).get2DData()))
            .map(projections -> climbed(a, projections, leastGain))
            .min(Comparator.comparingDouble(Cut::energy))
            .orElseThrow();
    Cut annealed = rounded.copy();
    annealed.anneal(SWEEPS_PER_TRIAL * trials, random);
    annealed.climb(leastGain);
    return annealed.energy() < rounded.energy() - leastGain ? annealed : rounded;
  }

  private static Cut climbed(DMatrixSparseCSC a, double[] sides, double leastGain) {
    Arrays.setAll(sides, i -> sides[i] < 0 ? -1 : 1);
    DMatrixRMaj sums =
        CommonOps_DSCC.multTransA(a, DMatrixRMaj.wrap(sides.length, 1, sides), null, null);
    Cut cut = new Cut(a, sides, sums.data);
    cut.climb(leastGain);
    return cut;
  }
}
