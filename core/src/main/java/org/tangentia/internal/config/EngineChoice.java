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
    PluginEntry<Engine> entry = PluginNames.find(PluginKind.ENGINE, "", node, catalog);
    catalog.activate(entry);
    SettingsBlock settings = reader.read(node, entry.provider().settings(), Set.of(), Map.of());
    return new EngineChoice(
        entry.name(),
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
