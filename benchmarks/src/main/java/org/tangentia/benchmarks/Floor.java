package org.tangentia.benchmarks;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsymv;

import java.util.Random;
import org.bytedeco.javacpp.DoublePointer;

/** The time of a bare BLAS product, with everything off the heap and nothing in between. */
final class Floor {
  private static final int CALLS = 500;

  private Floor() {}

  /** Returns the median seconds for a symmetric n × n matrix times r columns. */
  static double seconds(int n, int r) {
    Random random = new Random(1);
    Samples times = new Samples();
    try (DoublePointer a = new DoublePointer(random.doubles((long) n * n).toArray());
        DoublePointer x = new DoublePointer(random.doubles((long) n * r).toArray());
        DoublePointer y = new DoublePointer(new double[n * r])) {
      for (int i = 0; i < CALLS; i++) {
        long begin = System.nanoTime();
        if (r == 1) {
          cblas_dsymv(CblasRowMajor, CblasLower, n, 1, a, n, x, 1, 0, y, 1);
        } else {
          cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, r, n, 1, a, n, x, r, 0, y, r);
        }
        times.add((System.nanoTime() - begin) / 1e9);
      }
    }
    return times.median();
  }
}
