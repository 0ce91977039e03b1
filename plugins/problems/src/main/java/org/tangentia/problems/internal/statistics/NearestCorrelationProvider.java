package org.tangentia.problems.internal.statistics;

import java.util.Map;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.problems.internal.Requirements;
import org.tangentia.problems.internal.UnitRows;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/** Provides {@code nearest-correlation}. */
public final class NearestCorrelationProvider extends ObjectiveProvider {
  private static final Setting<DMatrix> MATRIX =
      Setting.symmetricMatrix("matrix", "the estimated correlations C");
  private static final Setting<Integer> RANK =
      Setting.integerAtLeast("rank", 2, "the highest rank of the answer. Left out, any").optional();
  private static final Setting<DMatrix> WEIGHTS =
      Setting.matrix(
              "weights",
              "the weight of each squared difference: a symmetric matrix, or a row or column w for the weights w(i) w(j)")
          .optional();

  public NearestCorrelationProvider() {
    super(
        "nearest-correlation",
        "The correlation matrix YY' that is nearest to C, of any rank or a given one",
        Map.of("correlation", "the matrix YY'"),
        MATRIX,
        RANK,
        WEIGHTS);
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    return UnitRows.suggestions(settings.get(MATRIX).getNumRows(), rank(settings));
  }

  private static int rank(Settings settings) {
    int n = settings.get(MATRIX).getNumRows();
    return settings.find(RANK).isEmpty()
        ? n
        : Requirements.atMost(settings, RANK, n, "the size of the matrix");
  }

  private static DMatrixRMaj weights(DMatrixRMaj given, Settings settings) {
    int n = settings.get(MATRIX).getNumRows();
    if (CommonOps_DDRM.elementMin(given) < 0) {
      throw settings.invalid(WEIGHTS, "must not be negative");
    }
    if (given.getNumElements() == n && Math.min(given.numRows, given.numCols) == 1) {
      return CommonOps_DDRM.multOuter(DMatrixRMaj.wrap(n, 1, given.data), null);
    }
    if (given.numRows != n || given.numCols != n) {
      throw settings.invalid(
          WEIGHTS,
          "is %s, but must be %s, or one row or column of %s"
              .formatted(Shape.of(given), new Shape(n, n), n));
    }
    // The differences are symmetric, so only the symmetric part of the weights counts.
    return Matrices.sym(given);
  }

  @Override
  public Objective create(Context context) {
    return new NearestCorrelation(
        DenseMatrices.dense(context.get(MATRIX)),
        context.find(WEIGHTS).map(given -> weights(DenseMatrices.dense(given), context)),
        rank(context),
        context.backend());
  }
}
