package org.tangentia.problems.internal.statistics;

import java.util.Map;
import org.tangentia.spi.Context;
import org.tangentia.spi.Data;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** Provides {@code joint-diagonalization}. */
public final class JointDiagonalizationProvider extends ObjectiveProvider {
  private static final Setting<Data> MATRICES =
      Setting.data(
          "matrices",
          "symmetric matrices: a k x n x n array, a list of files, or a row of n * n entries each");

  public JointDiagonalizationProvider() {
    super(
        "joint-diagonalization",
        "The orthogonal X that makes every X'CX most nearly diagonal",
        Map.of("diagonals", "a row per matrix: the diagonal of X'CX"),
        MATRICES);
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    int n = SymmetricStack.order(SymmetricStack.rows(settings, MATRICES).numCols);
    return Map.of(
        "manifold.type",
        "rotations",
        "manifold.size",
        n,
        "manifold.rows",
        n,
        "manifold.columns",
        n);
  }

  @Override
  public Objective create(Context context) {
    return new JointDiagonalization(SymmetricStack.rows(context, MATRICES), context.backend());
  }
}
