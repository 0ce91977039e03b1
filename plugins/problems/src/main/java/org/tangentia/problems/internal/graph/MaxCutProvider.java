package org.tangentia.problems.internal.graph;

import java.util.Map;
import java.util.TreeMap;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.NormOps_DSCC;
import org.tangentia.problems.internal.UnitRows;
import org.tangentia.spi.Context;
import org.tangentia.spi.Data;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** Provides {@code max-cut}. */
public final class MaxCutProvider extends ObjectiveProvider {
  /** The relaxations of most graphs have a solution of about this rank, or a lower one. */
  private static final int INITIAL_RANK = 16;

  /** On this problem, a longer memory saves no iterations. */
  private static final int LBFGS_MEMORY = 5;

  /** The certificate proves the accuracy of the result, so the gradient need not be smaller. */
  static final double TOLERANCE = 1e-7;

  static final Setting<Data> GRAPH =
      Setting.data("graph", "an edge list such as Gset's, or a square matrix of weights");
  static final Setting<Integer> RANK =
      Setting.integerAtLeast(
              "rank", 2, "the columns of Y. Left out, they are raised until the certificate holds")
          .optional();
  static final Setting<Double> GAP =
      Setting.fraction("gap", "the relative gap to the upper bound that counts as certified")
          .orElse(1e-6);
  static final Setting<Integer> ROUNDINGS =
      Setting.integerAtLeast(
              "roundings",
              1,
              "the random hyperplanes that are tried. The best cut is annealed for ten sweeps per hyperplane")
          .orElse(32);

  public MaxCutProvider() {
    super(
        "max-cut",
        "The semidefinite relaxation of max-cut, with a certified bound and a rounded cut",
        Map.of(
            "partition", "the side of each vertex, 0 or 1; after the vertex, if that is a label"),
        GRAPH,
        RANK,
        GAP,
        ROUNDINGS);
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    DMatrixSparseCSC graph = GraphInput.read(settings, GRAPH).weights();
    int n = graph.numRows;
    int rank = settings.find(RANK).orElse(Math.min(INITIAL_RANK, MaxCutDual.sufficientRank(n)));

    Map<String, Object> values = new TreeMap<>(UnitRows.suggestions(n, rank));
    values.putAll(Map.of("direction.memory", LBFGS_MEMORY, "stop.tolerance", TOLERANCE));
    // Where the rank may grow, the certificate rules out saddles too. Newton's decrement would wait
    // for far more digits at a degenerate point.
    double size = NormOps_DSCC.normF(graph);
    if (settings.find(RANK).isEmpty() && size > 0 && Double.isFinite(size)) {
      values.put("stop.gradient-norm", TOLERANCE * size);
    }
    return values;
  }

  @Override
  public Objective create(Context context) {
    return new MaxCut(context);
  }
}
