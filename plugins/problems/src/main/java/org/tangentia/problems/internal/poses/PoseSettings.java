package org.tangentia.problems.internal.poses;

import java.util.Map;
import org.tangentia.spi.Data;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** The settings that {@code pose-graph} and {@code rotation-sync} share. */
final class PoseSettings {

  static final Setting<Data> GRAPH = Setting.data("graph", "a g2o file of 2-D or 3-D poses");
  static final Setting<String> LOSS =
      Setting.choice("loss", Loss.NAMES, "the robust loss, for graphs with false edges");
  static final Setting<Double> LOSS_SCALE =
      Setting.positive(
              "loss-scale",
              "the residual from which the loss grows more slowly. Left out, it is estimated; for truncated it is 5, or 0.5 without weights")
          .where("from 1e-100 to 1e100", scale -> scale >= 1e-100 && scale <= 1e100)
          .optional();

  static final String EDGES = "edges";
  static final String EDGES_HELP =
      "with a loss, a row per edge: its two ids, its residual, and 1 for an outlier";

  private PoseSettings() {}

  static LossChoice loss(Settings settings, PoseGraph graph) {
    LossChoice loss =
        new LossChoice(settings.get(LOSS), settings.find(LOSS_SCALE), graph.isWeighted);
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
