package org.tangentia.testkit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.check.Measurements;
import org.tangentia.spi.Shape;

/** Remembers the matrices that a plugin is given, to see whether it changes one. */
final class Inputs {
  private record Watched(String what, DMatrixRMaj matrix, DMatrixRMaj before) {}

  private final List<Watched> watched = new ArrayList<>();

  DMatrixRMaj watch(String what, DMatrixRMaj matrix) {
    watched.add(new Watched(what, matrix, matrix.copy()));
    return matrix;
  }

  void requireUnchanged() {
    watched.forEach(
        w -> Measurements.require(identical(w.matrix(), w.before()), w.what() + " was changed"));
  }

  static boolean identical(DMatrixRMaj a, DMatrixRMaj b) {
    int size = a.getNumElements();
    return Shape.of(a).equals(Shape.of(b)) && Arrays.equals(a.data, 0, size, b.data, 0, size);
  }
}
