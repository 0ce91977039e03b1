package org.tangentia.internal.config;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.catalog.PluginEntry;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Engine;

/** An engine that a block has named. */
public record EngineChoice(String name, SettingsBlock settings, Engine engine) {
  static EngineChoice read(
      ConfigNode node, Catalog catalog, SettingsReader reader, Consumer<String> notes) {
    if (node.value() instanceof Engine given) {
      return new EngineChoice(
          "a Java object", reader.read(node, List.of(), Set.of(), Map.of()), given);
    }
    String name = Scalars.text(node);
    PluginEntry<Engine> entry =
        catalog
            .find(PluginKind.ENGINE, "", name)
            .orElseThrow(
                () ->
                    node.origin()
                        .error(
                            catalog.unknown(PluginKind.ENGINE, "", name)
                                + " An engine is a plugin of its own: name its folder with --plugins."));
    catalog.activate(entry);
    SettingsBlock settings = reader.read(node, entry.provider().settings(), Set.of(), Map.of());
    return new EngineChoice(
        name,
        settings,
        entry.call(
            provider ->
                provider.create(new SolveResources(new EjmlBackend(), notes).context(settings))));
  }

  @Override
  public String toString() {
    return name;
  }
}
