package org.tangentia.problems.internal.statistics;

import java.util.Map;
import org.ejml.data.DMatrix;
import org.tangentia.problems.internal.Requirements;
import org.tangentia.problems.internal.UnitRows;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Context;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** Provides {@code nearest-correlation}. */
public final class NearestCorrelationProvider extends ObjectiveProvider {
  private static final Setting<DMatrix> MATRIX =
      Setting.symmetricMatrix("matrix", "the estimated correlations C");
  private static final Setting<Integer> RANK =
      Setting.integerAtLeast("rank", 2, "the highest rank of the answer");

  public NearestCorrelationProvider() {
    super(
        "nearest-correlation",
        "The correlation matrix YY' of a given rank that is nearest to C",
        Map.of("correlation", "the matrix YY'"),
        MATRIX,
        RANK);
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    int n = settings.get(MATRIX).getNumRows();
    int rank = Requirements.atMost(settings, RANK, n, "the size of the matrix");
    return UnitRows.suggestions(n, rank);
  }

  @Override
  public Objective create(Context context) {
    return new NearestCorrelation(
        DenseMatrices.dense(context.get(MATRIX)), context.get(RANK), context.backend());
  }
}
