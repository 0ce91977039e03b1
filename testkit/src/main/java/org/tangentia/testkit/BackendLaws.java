package org.tangentia.testkit;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.function.Executable;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/** A group of laws, with the plain arithmetic against which a back end is judged. */
abstract class BackendLaws {
  static final double TOLERANCE = 1e-12;

  final Backend backend;
  private final List<DynamicTest> tests = new ArrayList<>();

  BackendLaws(Backend backend) {
    this.backend = backend;
  }

  /** Calls {@link #law} for each case. */
  abstract void declare();

  final List<DynamicTest> tests() {
    declare();
    return tests;
  }

  final void law(String name, Executable check) {
    tests.add(DynamicTest.dynamicTest(name, () -> assertAll(name, check)));
  }

  static DMatrixRMaj gaussian(int rows, int columns, long seed) {
    return Matrices.gaussian(new Shape(rows, columns), new SplittableRandom(seed));
  }

  /** Returns GᵀG + nI, whose condition number is about 5. */
  static DMatrixRMaj positive(int n) {
    DMatrixRMaj g = gaussian(n, n, 7);
    return Matrices.add(times(transpose(g), g), n, identity(n));
  }

  static DMatrixRMaj identity(int n) {
    return CommonOps_DDRM.identity(n);
  }

  static DMatrixRMaj transpose(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(a, null);
  }

  static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj c = new DMatrixRMaj(a.numRows, b.numCols);
    for (int i = 0; i < a.numRows; i++) {
      for (int k = 0; k < a.numCols; k++) {
        for (int j = 0; j < b.numCols; j++) {
          c.data[i * b.numCols + j] += a.data[i * a.numCols + k] * b.data[k * b.numCols + j];
        }
      }
    }
    return c;
  }

  static void assertClose(DMatrixRMaj expected, DMatrixRMaj actual, String what) {
    assertEquals(Shape.of(expected), Shape.of(actual), what);
    double error = Matrices.norm(Matrices.add(actual, -1, expected));
    double allowed = TOLERANCE * Matrices.norm(expected);
    assertTrue(error <= allowed, () -> what + " is off by " + error + ", above " + allowed);
  }

  static void assertSameBits(DMatrixRMaj expected, DMatrixRMaj actual, String what) {
    int size = expected.getNumElements();
    assertEquals(Shape.of(expected), Shape.of(actual), what);
    assertTrue(Arrays.equals(expected.data, 0, size, actual.data, 0, size), what);
  }

  /** Asserts that calls from several threads at once return what they return one at a time. */
  static void assertThreadSafe(List<Supplier<DMatrixRMaj>> calls) throws Exception {
    List<DMatrixRMaj> alone = calls.stream().map(Supplier::get).toList();
    List<Callable<Boolean>> tasks = new ArrayList<>();
    for (int t = 0; t < 4; t++) {
      int offset = t;
      tasks.add(
          () -> {
            for (int i = 0; i < 5 * calls.size(); i++) {
              int call = (i + offset) % calls.size();
              assertSameBits(alone.get(call), calls.get(call).get(), "concurrent call " + call);
            }
            return true;
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(tasks.size());
    try {
      for (Future<Boolean> task : threads.invokeAll(tasks)) {
        task.get();
      }
    } finally {
      threads.shutdown();
    }
  }
}
