package org.tangentia.problems.internal.eigen;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Context;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** Provides {@code brockett}. */
public final class BrockettProvider extends ObjectiveProvider {
  private static final Setting<DMatrix> MATRIX =
      Setting.symmetricMatrix("matrix", "the symmetric matrix A, dense or sparse");
  private static final Setting<DMatrixRMaj> WEIGHTS =
      Setting.vector("weights", "the diagonal of N. Left out, it is r, ..., 1 for r columns")
          .where("at least one number", vector -> vector.getNumElements() > 0)
          .optional();

  public BrockettProvider() {
    super(
        "brockett",
        "tr(X'AXN): on the Stiefel manifold, the least eigenvalues of A and their eigenvectors",
        MATRIX,
        WEIGHTS,
        EigenPreconditioner.KIND);
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    Map<String, Object> values = new TreeMap<>();
    values.put("manifold.type", "stiefel");
    values.put("manifold.rows", settings.get(MATRIX).getNumRows());
    settings.find(WEIGHTS).ifPresent(w -> values.put("manifold.columns", w.getNumElements()));
    return values;
  }

  @Override
  public Objective create(Context context) {
    DMatrix matrix = context.get(MATRIX);
    DMatrixRMaj weights = context.find(WEIGHTS).orElse(null);
    return new Brockett(
        PreparedMatrix.of(matrix, context),
        weights == null ? null : Arrays.copyOf(weights.data, weights.getNumElements()));
  }
}
