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
 * The best cut from random hyperplanes (Goemans and Williamson), each improved until no one flip
 * helps.
 */
final class HyperplaneRounding {
  private final DMatrixSparseCSC a;
  private final double least;
  private double cut = Double.NEGATIVE_INFINITY;
  private double[] sides = new double[0];

  /** Takes half the weights, with a zero diagonal. */
  HyperplaneRounding(DMatrixSparseCSC a, DMatrixRMaj y, int trials, Backend backend) {
    this.a = a;
    this.least = 1e-13 * SparseMatrices.oneNorm(a);
    Random random = new Random(1);
    for (int done = 0; done < trials; done += 32) {
      DMatrixRMaj heights =
          backend.multiplyTransposeB(
              Matrices.gaussian(new Shape(Math.min(32, trials - done), y.numCols), random), y);
      for (double[] signs : heights.get2DData()) {
        Arrays.setAll(signs, i -> signs[i] < 0 ? -1 : 1);
        improve(signs);
        double value = weight(signs);
        if (value > cut) {
          cut = value;
          sides = signs;
        }
      }
    }
  }

  private void improve(double[] signs) {
    double[] fields = new double[signs.length];
    for (int i = 0; i < signs.length; i++) {
      spread(i, signs[i], fields);
    }
    for (boolean flipped = true; flipped; ) {
      flipped = false;
      for (int i = 0; i < signs.length; i++) {
        if (signs[i] * fields[i] > least) {
          signs[i] = -signs[i];
          spread(i, 2 * signs[i], fields);
          flipped = true;
        }
      }
    }
  }

  private void spread(int i, double change, double[] fields) {
    for (int p = a.col_idx[i]; p < a.col_idx[i + 1]; p++) {
      fields[a.nz_rows[p]] += change * a.nz_values[p];
    }
  }

  private double weight(double[] signs) {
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

  /** The first vertex is on side 0. */
  DMatrixRMaj partition() {
    return new DMatrixRMaj(Arrays.stream(sides).map(side -> side == sides[0] ? 0 : 1).toArray());
  }
}
