package org.tangentia.internal.config;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.catalog.Entry;
import org.tangentia.internal.catalog.Kind;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Engine;

/** An engine that a block has named. */
public record EngineChoice(String name, Block settings, Engine engine) {
  static EngineChoice read(Node node, Catalog catalog, BlockReader reader, Consumer<String> notes) {
    if (node.value() instanceof Engine given) {
      return new EngineChoice(
          "a Java object", reader.read(node, List.of(), Set.of(), Map.of()), given);
    }
    String name = Scalars.text(node);
    Entry<Engine> entry =
        catalog
            .find(Kind.ENGINE, "", name)
            .orElseThrow(
                () ->
                    node.origin()
                        .error(
                            catalog.unknown(Kind.ENGINE, "", name)
                                + " An engine is a plugin of its own: name its folder with --plugins."));
    catalog.activate(entry);
    Block settings = reader.read(node, entry.provider().settings(), Set.of(), Map.of());
    return new EngineChoice(
        name,
        settings,
        entry.call(
            provider -> provider.create(new Workshop(new EjmlBackend(), notes).context(settings))));
  }

  @Override
  public String toString() {
    return name;
  }
}
