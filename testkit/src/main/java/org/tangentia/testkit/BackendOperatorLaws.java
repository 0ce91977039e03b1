package org.tangentia.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.ops.DConvertMatrixStruct;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Operator;

/** An operator multiplies as its matrix does, dense or sparse, until it is closed. */
final class BackendOperatorLaws extends BackendLaws {
  private static final int[] WIDTHS = {1, 2, 0, 7, 10, 25, 32, 1};
  private static final int[][] SIZES = {
    {0, 0}, {1, 1}, {3, 3}, {1, 5}, {5, 1}, {20, 20}, {90, 40}, {40, 90}, {100, 100}, {730, 730}
  };

  BackendOperatorLaws(Backend backend) {
    super(backend);
  }

  @Override
  void declare() {
    for (boolean sparse : new boolean[] {false, true}) {
      String kind = sparse ? "sparse " : "dense ";
      for (int[] size : SIZES) {
        law(kind + Arrays.toString(size), () -> products(matrix(size[0], size[1], sparse), false));
        if (size[0] == size[1]) {
          law(kind + "symmetric " + size[0], () -> products(symmetric(size[0], sparse), true));
        }
      }
      for (boolean symmetric : new boolean[] {false, true}) {
        String name = kind + (symmetric ? "symmetric" : "general");
        law(name + ": misuse at size 3", () -> misuse(symmetric(3, sparse), symmetric));
        law(name + ": misuse at size 100", () -> misuse(symmetric(100, sparse), symmetric));
        law(name + ": concurrent products", () -> concurrent(symmetric(400, sparse), symmetric));
      }
    }
  }

  /** A sparse matrix has about a fifth of its entries, and some empty rows and columns. */
  private static DMatrix matrix(int rows, int columns, boolean sparse) {
    DMatrixRMaj a = gaussian(rows, columns, 1);
    return sparse ? thinned(a) : a;
  }

  private static DMatrix symmetric(int n, boolean sparse) {
    DMatrixRMaj a = Matrices.sym(gaussian(n, n, 1));
    return sparse ? thinned(a) : a;
  }

  private static DMatrixSparseCSC thinned(DMatrixRMaj a) {
    for (int i = 0; i < a.numRows; i++) {
      for (int j = 0; j < a.numCols; j++) {
        if (i % 10 > 7 || j % 10 > 7 || (i != j && Math.abs(a.get(i, j)) < 0.9)) {
          a.set(i, j, 0);
        }
      }
    }
    return DConvertMatrixStruct.convert(a, (DMatrixSparseCSC) null, 0);
  }

  private static DMatrixRMaj dense(DMatrix a) {
    return a instanceof DMatrixSparseCSC sparse
        ? DConvertMatrixStruct.convert(sparse, (DMatrixRMaj) null)
        : new DMatrixRMaj(a);
  }

  private void products(DMatrix matrix, boolean symmetric) {
    DMatrixRMaj a = dense(matrix);
    DMatrixRMaj transposed = transpose(a);
    try (Operator operator = backend.prepare(matrix, symmetric)) {
      for (int width : WIDTHS) {
        DMatrixRMaj x = gaussian(a.numCols, width, 2);
        DMatrixRMaj y = gaussian(a.numRows, width, 3);
        assertClose(times(a, x), operator.apply(x), "AX with " + width + " columns");
        assertClose(
            times(transposed, y), operator.applyTransposed(y), "A'X with " + width + " columns");
      }
    }
    assertSameBits(a, dense(matrix), "the matrix after its products");
  }

  private void misuse(DMatrix matrix, boolean symmetric) {
    int n = matrix.getNumRows();
    Operator operator = backend.prepare(matrix, symmetric);
    assertThrows(IllegalArgumentException.class, () -> operator.apply(gaussian(n + 1, 1, 1)));
    assertThrows(IllegalArgumentException.class, () -> operator.applyTransposed(gaussian(1, n, 1)));
    DMatrixRMaj x = gaussian(n, 1, 1);
    x.set(0, Double.NaN);
    assertEquals(Double.NaN, operator.apply(x).get(0));
    x.set(0, 1);
    assertClose(times(dense(matrix), x), operator.apply(x), "the product after one with NaN");
    operator.close();
    operator.close();
    assertThrows(IllegalStateException.class, () -> operator.apply(x));
    assertThrows(IllegalStateException.class, () -> operator.applyTransposed(x));
  }

  private void concurrent(DMatrix matrix, boolean symmetric) throws Exception {
    DMatrixRMaj vector = gaussian(matrix.getNumRows(), 1, 1);
    DMatrixRMaj block = gaussian(matrix.getNumRows(), 21, 2);
    try (Operator operator = backend.prepare(matrix, symmetric)) {
      assertThreadSafe(
          List.of(
              () -> operator.apply(vector),
              () -> operator.apply(block),
              () -> operator.applyTransposed(block)));
    }
  }
}
