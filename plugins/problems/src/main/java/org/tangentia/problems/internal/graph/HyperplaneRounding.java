package org.tangentia.problems.internal.graph;

import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.problems.internal.matrix.SparseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * Rounds a solution of the relaxation to a cut by random hyperplanes (Goemans and Williamson). Each
 * cut is improved by local search, and the best is kept.
 */
final class HyperplaneRounding {
  /**
   * A vertex changes sides only for a gain above this share of ‖A‖₁, so that rounding errors cannot
   * make the local search cycle.
   */
  private static final double MIN_RELATIVE_GAIN = 1e-13;

  /** This many hyperplanes share one matrix product, which bounds the memory for many trials. */
  private static final int BATCH_SIZE = 32;

  private final DMatrixSparseCSC a;
  private final double minGain;
  private double cut = Double.NEGATIVE_INFINITY;
  private double[] sides = new double[0];

  /**
   * Tries so many hyperplanes on the rows of Y. A is half the matrix of weights, with a zero
   * diagonal.
   */
  HyperplaneRounding(DMatrixSparseCSC a, DMatrixRMaj y, int trials, Backend backend) {
    this.a = a;
    this.minGain = MIN_RELATIVE_GAIN * SparseMatrices.oneNorm(a);
    Random random = new Random(1);
    for (int done = 0; done < trials; done += BATCH_SIZE) {
      DMatrixRMaj projections =
          backend.multiplyTransposeB(
              Matrices.gaussian(new Shape(Math.min(BATCH_SIZE, trials - done), y.numCols), random),
              y);
      for (double[] signs : projections.get2DData()) {
        Arrays.setAll(signs, i -> signs[i] < 0 ? -1 : 1);
        localSearch(signs);
        double value = cutWeight(signs);
        if (value > cut) {
          cut = value;
          sides = signs;
        }
      }
    }
  }

  /**
   * Moves single vertices to the other side while that enlarges the cut. With the sides s = ±1,
   * moving vertex i gains 2sᵢ(As)ᵢ.
   */
  private void localSearch(double[] signs) {
    double[] neighbourSums = new double[signs.length];
    for (int i = 0; i < signs.length; i++) {
      addToNeighbours(i, signs[i], neighbourSums);
    }
    for (boolean flipped = true; flipped; ) {
      flipped = false;
      for (int i = 0; i < signs.length; i++) {
        if (signs[i] * neighbourSums[i] > minGain) {
          signs[i] = -signs[i];
          addToNeighbours(i, 2 * signs[i], neighbourSums);
          flipped = true;
        }
      }
    }
  }

  /** Updates As for a change of sᵢ. */
  private void addToNeighbours(int i, double change, double[] neighbourSums) {
    for (int p = a.col_idx[i]; p < a.col_idx[i + 1]; p++) {
      neighbourSums[a.nz_rows[p]] += change * a.nz_values[p];
    }
  }

  private double cutWeight(double[] signs) {
    double sum = 0;
    for (int i = 0; i < signs.length; i++) {
      for (int p = a.col_idx[i]; p < a.col_idx[i + 1]; p++) {
        sum += a.nz_values[p] * (1 - signs[i] * signs[a.nz_rows[p]]);
      }
    }
    return sum / 2;
  }

  double cut() {
    return cut;
  }

  /** Returns the side of each vertex, 0 or 1. The first vertex is on side 0. */
  DMatrixRMaj partition() {
    return new DMatrixRMaj(Arrays.stream(sides).map(side -> side == sides[0] ? 0 : 1).toArray());
  }
}
