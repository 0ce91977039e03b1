package org.tangentia.internal.wiring;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.catalog.PluginEntry;
import org.tangentia.internal.checkpoint.Fingerprint;
import org.tangentia.internal.config.FrameworkSettings;
import org.tangentia.internal.config.LazyData;
import org.tangentia.internal.config.NestedManifold;
import org.tangentia.internal.config.PluginChoice;
import org.tangentia.internal.config.SettingsBlock;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Setting;

/** Describes a selection of plugins for a checkpoint. The keys belong to the checkpoint format. */
final class Fingerprints {
  private static final String OBJECT = "a Java object";

  /** The most bytes that a text in a checkpoint can have. */
  private static final int LONGEST_TEXT = 65_535;

  private Fingerprints() {}

  static Fingerprint of(PluginSelection selection) {
    SettingsBlock general = selection.general();
    Map<String, String> problem = new LinkedHashMap<>();
    add(selection.objective(), problem);
    add(selection.manifold(), problem);
    String names = selection.constraints().keySet().toString();
    problem.put(
        "constraints",
        names.getBytes(StandardCharsets.UTF_8).length <= LONGEST_TEXT
            ? names
            : Fingerprint.text(names));
    selection.constraints().values().forEach(choice -> add(choice, problem));
    problem.put("maximize", Fingerprint.text(general.get(FrameworkSettings.MAXIMIZE)));

    Map<String, String> method = new LinkedHashMap<>();
    add(selection.solver(), method);
    selection.direction().choice().ifPresent(choice -> add(choice, method));
    selection.lineSearch().choice().ifPresent(choice -> add(choice, method));
    addRetractions(selection.manifold(), selection.retraction(), method);
    method.put("line-model", Fingerprint.text(general.get(FrameworkSettings.LINE_MODEL)));
    method.put("preconditioner", general.get(FrameworkSettings.PRECONDITIONER));
    // An objective's choice of preconditioner changes the iterates, but not the answer.
    Optional.ofNullable(problem.remove("objective.preconditioner"))
        .ifPresent(kind -> method.put("objective.preconditioner", kind));
    return new Fingerprint(problem, method);
  }

  /** Adds the retraction of a manifold, and those of the manifolds within it. */
  private static void addRetractions(
      PluginChoice<Manifold> manifold,
      Optional<PluginChoice<Retraction>> retraction,
      Map<String, String> keys) {
    keys.put(manifold.settings().node().key() + ".retraction", "the default");
    retraction.ifPresent(choice -> add(choice, keys));
    for (Object value : manifold.settings().values().values()) {
      for (Object part : value instanceof Map<?, ?> parts ? parts.values() : List.of(value)) {
        if (part instanceof NestedManifold nested) {
          addRetractions(nested.manifold(), nested.retraction(), keys);
        }
      }
    }
  }

  private static void add(PluginChoice<?> choice, Map<String, String> keys) {
    PluginEntry<?> entry = choice.entry();
    SettingsBlock settings = choice.settings();
    String block = settings.node().key();
    keys.put(block, entry == null ? OBJECT : entry.name());
    if (entry != null) {
      for (Setting<?> setting : entry.provider().settings()) {
        if (setting.type() != Setting.Type.OBJECT) {
          add(block + "." + setting.key(), settings.values().get(setting.key()), keys);
        }
      }
    }
  }

  private static void add(String key, @Nullable Object value, Map<String, String> keys) {
    if (value instanceof NestedManifold nested) {
      add(nested.manifold(), keys);
    } else if (value instanceof Map<?, ?> parts) {
      parts.forEach((name, part) -> add(key + "." + name, part, keys));
    } else {
      keys.put(
          key,
          value instanceof Manifold
              ? OBJECT
              : Fingerprint.text(value == null ? null : LazyData.content(value)));
    }
  }
}
