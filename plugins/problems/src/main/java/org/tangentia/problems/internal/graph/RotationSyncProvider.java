package org.tangentia.problems.internal.graph;

import java.util.Map;
import org.tangentia.spi.Context;
import org.tangentia.spi.Data;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** Provides {@code rotation-sync}. */
public final class RotationSyncProvider extends ObjectiveProvider {
  private static final Setting<Data> GRAPH =
      Setting.data("graph", "a g2o file of 2-D or 3-D poses");

  public RotationSyncProvider() {
    super(
        "rotation-sync",
        "The orientations that best fit measured relative rotations, with a certificate",
        Map.of(
            "orientations", "a row per pose: its id, and its angle or its quaternion qx qy qz qw"),
        GRAPH);
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    PoseGraph graph = new PoseGraph(settings, GRAPH);
    return Map.of(
        "manifold.type",
        "rotations",
        "manifold.size",
        graph.dimension,
        "manifold.count",
        graph.ids.count());
  }

  @Override
  public Objective create(Context context) {
    return new RotationSync(new PoseGraph(context, GRAPH), context);
  }
}
