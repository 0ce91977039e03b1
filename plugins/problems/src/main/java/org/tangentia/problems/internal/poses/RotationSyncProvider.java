package org.tangentia.problems.internal.poses;

import java.util.Map;
import org.tangentia.spi.Context;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** Provides {@code rotation-sync}. */
public final class RotationSyncProvider extends ObjectiveProvider {
  private static final Setting<Boolean> WEIGHTED =
      Setting.flag("weighted", "weigh each edge by its information matrix").orElse(false);

  public RotationSyncProvider() {
    super(
        "rotation-sync",
        "The orientations that best fit measured relative rotations, with a certificate",
        Map.of(
            "orientations",
            "a row per pose: its id, and its angle or its quaternion qx qy qz qw",
            PoseSettings.EDGES,
            PoseSettings.EDGES_HELP),
        PoseSettings.GRAPH,
        WEIGHTED,
        PoseSettings.LOSS,
        PoseSettings.LOSS_SCALE);
  }

  private static PoseGraph graph(Settings settings) {
    return new PoseGraph(
        settings, PoseSettings.GRAPH, /* hasTranslations= */ false, settings.get(WEIGHTED));
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    return PoseSettings.suggestions(graph(settings));
  }

  @Override
  public boolean gives(String answer, Settings settings) {
    return PoseSettings.gives(answer, settings);
  }

  @Override
  public Objective create(Context context) {
    PoseGraph graph = graph(context);
    return new PoseProblem(graph, PoseSettings.loss(context, graph), context);
  }
}
