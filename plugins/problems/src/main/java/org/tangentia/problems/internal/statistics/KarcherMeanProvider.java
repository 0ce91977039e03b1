package org.tangentia.problems.internal.statistics;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Columns;
import org.tangentia.spi.Context;
import org.tangentia.spi.Data;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** Provides {@code karcher-mean}. */
public final class KarcherMeanProvider extends ObjectiveProvider {
  /** Hessian products are cheap beside a new point, so each Newton system is solved accurately. */
  private static final double NEWTON_FORCING = 1e-3;

  static final Setting<Data> MATRICES =
      Setting.data(
          "matrices",
          "positive definite matrices: a k x n x n array, a list of files, or a row of n * n entries each");
  static final Setting<DMatrixRMaj> WEIGHTS =
      Setting.vector("weights", "one for each matrix. Left out, they are equal")
          .where(
              "at least 0, and not all 0",
              w -> CommonOps_DDRM.elementMin(w) >= 0 && CommonOps_DDRM.elementMax(w) > 0)
          .optional();
  static final Setting<Double> SHRINKAGE =
      Setting.number(
              "shrinkage",
              "the s for which each matrix A is replaced by (1 - s) A + s trace(A)/n I, so that singular matrices have a mean")
          .where("from 0 to 1", s -> s >= 0 && s <= 1)
          .orElse(0.0);

  public KarcherMeanProvider() {
    super(
        "karcher-mean",
        "The geometric mean of positive definite matrices",
        Map.of(),
        MATRICES,
        WEIGHTS,
        SHRINKAGE,
        Columns.SETTING,
        EngineData.ENGINE);
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    Optional<EngineData> engineData = EngineData.of(settings, MATRICES);
    Map<String, Object> values =
        new TreeMap<>(Map.of("manifold.type", "spd", "manifold.metric", "affine-invariant"));
    values.put(
        "manifold.size",
        engineData
            .map(rows -> KarcherValidation.checkedOrder(rows.samples, settings))
            .orElseGet(() -> KarcherValidation.checkedOrder(settings)));
    // On this machine, a Hessian product reuses the eigendecompositions, which are most of the
    // work, so Newton's method pays. On an engine, each product is a whole pass over the data.
    values.putAll(
        engineData.isEmpty()
            ? Map.of("direction.type", "newton", "direction.forcing", NEWTON_FORCING)
            : Map.of());
    return values;
  }

  @Override
  public Objective create(Context context) {
    return new KarcherMean(context);
  }
}
