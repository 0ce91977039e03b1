package org.tangentia.problems.internal;

import java.util.Map;

/** The manifold of matrices with unit rows, which max-cut and nearest-correlation share. */
public final class UnitRows {
  private UnitRows() {}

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
