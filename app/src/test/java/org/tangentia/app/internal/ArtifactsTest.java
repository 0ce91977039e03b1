package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.catalog.PluginEntry;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.catalog.Providers;
import org.tangentia.spi.MatrixFormatProvider;

/** The list by which an error names the artifact of a plugin that is not on the class path. */
class ArtifactsTest {
  private static final Pattern MODULE =
      Pattern.compile(
          "org\\.tangentia\\.(?:formats\\.internal\\.(?=excel|parquet|hdf5))?(\\w+)\\..*");

  /** If this fails, copy target/artifacts.txt over that resource of core. */
  @Test
  void hasEveryPlugin() throws IOException {
    Map<String, Set<String>> lines =
        new TreeMap<>(Map.of("tangentia-spark engine", Set.of("spark")));
    for (PluginEntry<?> entry : Providers.ofClassPath().entries()) {
      String artifact =
          MODULE.matcher(entry.provider().getClass().getName()).replaceFirst("tangentia-$1");
      if (entry.isBuiltIn()
          && entry.manifold().isEmpty()
          && !artifact.matches(".*-(internal|app)")) {
        lines
            .computeIfAbsent(artifact + " " + entry.kind().name(), first -> new TreeSet<>())
            .add(entry.name());
        if (entry.provider() instanceof MatrixFormatProvider format) {
          lines
              .computeIfAbsent(artifact + " extension", first -> new TreeSet<>())
              .addAll(format.extensions());
        }
      }
    }
    String expected =
        lines.entrySet().stream()
            .map(line -> line.getKey() + " " + String.join(" ", line.getValue()) + "\n")
            .collect(Collectors.joining());
    Files.writeString(Cli.ROOT.resolve("app/target/artifacts.txt"), expected);

    assertThat(
            Cli.ROOT.resolve(
                "core/src/main/resources/org/tangentia/internal/catalog/artifacts.txt"))
        .hasContent(expected);
  }

  @Test
  void anErrorNamesTheArtifact() {
    Catalog empty = new Catalog(new Providers(List.of(), List.of()), provider -> {}, note -> {});

    assertThat(empty.unknown(PluginKind.SOLVER, "", "trust-region"))
        .contains("add tangentia-solvers");
    assertThat(empty.unknown(PluginKind.SOLVER, "", "no-such")).doesNotContain("add ");
  }
}
