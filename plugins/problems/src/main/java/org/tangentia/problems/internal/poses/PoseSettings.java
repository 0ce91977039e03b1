package org.tangentia.problems.internal.poses;

import java.util.Map;
import org.tangentia.spi.Data;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** The settings that {@code pose-graph} and {@code rotation-sync} share. */
final class PoseSettings {
  /**
   * With the file's weights, a true edge's squared residual is about χ² with 3 or 6 degrees of
   * freedom, and seldom above the square of this.
   */
  private static final double WEIGHTED_SCALE = 5;

  /** With unit weights, this residual is a turn by 20 degrees. */
  private static final double UNWEIGHTED_SCALE = 0.5;

  static final Setting<Data> GRAPH = Setting.data("graph", "a g2o file of 2-D or 3-D poses");
  static final Setting<String> LOSS =
      Setting.choice("loss", Loss.NAMES, "the robust loss, for graphs with false edges");
  static final Setting<Double> LOSS_SCALE =
      Setting.positive(
              "loss-scale",
              "the residual from which an edge is an outlier. Left out, 5 with the file's weights, and else 0.5")
          .where("from 1e-100 to 1e100", scale -> scale >= 1e-100 && scale <= 1e100)
          .optional();

  static final String EDGES = "edges";
  static final String EDGES_HELP =
      "with a loss, a row per edge: its two ids, its residual, and 1 for an outlier";

  private PoseSettings() {}

  static Loss loss(Settings settings, PoseGraph graph) {
    Loss loss =
        new Loss(
            settings.get(LOSS),
            settings.find(LOSS_SCALE).orElse(graph.isWeighted ? WEIGHTED_SCALE : UNWEIGHTED_SCALE));
    if (!loss.isRobust() && settings.find(LOSS_SCALE).isPresent()) {
      throw settings.invalid(LOSS_SCALE, "needs a loss");
    }
    return loss;
  }

  static boolean gives(String answer, Settings settings) {
    return !answer.equals(EDGES) || !settings.get(LOSS).equals("none");
  }

  static Map<String, Object> suggestions(PoseGraph graph) {
    return Map.of(
        "manifold.type",
        graph.hasTranslations ? "rigid-motions" : "rotations",
        "manifold.size",
        graph.dimension,
        "manifold.count",
        graph.vertices());
  }
}
