package org.tangentia.problems.internal.eigen;

import java.util.Map;
import org.ejml.data.DMatrix;
import org.tangentia.spi.Context;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** Provides {@code rayleigh}. */
public final class RayleighProvider extends ObjectiveProvider {
  private static final Setting<DMatrix> MATRIX =
      Setting.symmetricMatrix("matrix", "the symmetric matrix A, dense or sparse");

  public RayleighProvider() {
    super(
        "rayleigh",
        "x'Ax: on the sphere, the least eigenvalue of A and its eigenvector",
        MATRIX,
        EigenPreconditioner.KIND);
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    int n = settings.get(MATRIX).getNumRows();
    return Map.of(
        "manifold.type", "sphere", "manifold.size", n, "manifold.rows", n, "manifold.columns", 1);
  }

  @Override
  public Objective create(Context context) {
    DMatrix matrix = context.get(MATRIX);
    return new Rayleigh(PreparedMatrix.of(matrix, context));
  }
}
