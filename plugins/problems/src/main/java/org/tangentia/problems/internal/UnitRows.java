package org.tangentia.problems.internal;

import java.util.Arrays;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.problems.internal.matrix.InnerProducts;

/** The manifold of matrices with unit rows, which max-cut and nearest-correlation share. */
public final class UnitRows {
  private UnitRows() {}

  /** Returns Y with each row divided by its length. */
  public static DMatrixRMaj normalized(DMatrixRMaj y) {
    DMatrixRMaj unit = y.copy();
    double[] lengths = InnerProducts.rowDots(y, y);
    Arrays.setAll(lengths, i -> Math.sqrt(lengths[i]));
    CommonOps_DDRM.divideRows(lengths, unit);
    return unit;
  }

  /**
   * Suggests the oblique manifold of n × rank matrices. The keys {@code size} and {@code rank}
   * apply if the user chooses {@code elliptope} instead.
   */
  public static Map<String, Object> suggestions(int n, int rank) {
    return Map.of(
        "manifold.type",
        "oblique",
        "manifold.unit",
        "rows",
        "manifold.rows",
        n,
        "manifold.size",
        n,
        "manifold.columns",
        rank,
        "manifold.rank",
        rank);
  }
}
