package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles every Java snippet of the manual. A snippet is a class, or the body of a method. */
class DocsTest {
  private static final String IMPORTS =
      Stream.of(
              "java.nio.file java.time java.util java.util.concurrent java.util.function com.google.inject com.typesafe.config org.ejml.data org.ejml.dense.row org.tangentia org.tangentia.formula org.tangentia.linalg org.tangentia.run org.tangentia.spi org.tangentia.testkit"
                  .split(" "))
          .map(name -> "import " + name + ".*;\n")
          .collect(Collectors.joining());

  /** What a snippet may take as given. */
  private static final String GIVEN =
      "Optimizer optimizer, Objective objective, Executor executor, Config hostConfig, DMatrixRMaj a";

  @Test
  void everySnippetCompiles(@TempDir Path scratch) throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Cli.ROOT.resolve("README.md")));
    try (Stream<Path> docs = Files.list(Cli.ROOT.resolve("docs"))) {
      docs.filter(page -> page.toString().endsWith(".md")).forEach(pages::add);
    }
    List<String> sources = new ArrayList<>();
    for (Path page : pages) {
      Matcher snippet = Pattern.compile("(?s)```java\n(.*?)```").matcher(Files.readString(page));
      while (snippet.find()) {
        String code = snippet.group(1);
        if (code.contains("SparkSamples")) {
          continue;
        } // The build of plugins/spark compiles it.
        boolean whole = Pattern.compile("(?m)^(public |final )*class ").matcher(code).find();
        sources.add(
            IMPORTS
                + (whole
                    ? code
                    : "class Snippet%d { void run(%s) throws Exception {\n%s} }"
                        .formatted(sources.size(), GIVEN, code)));
      }
    }
    assertThat(Jars.compile(scratch, sources.toArray(String[]::new)))
        .hasSizeGreaterThanOrEqualTo(Math.max(5, sources.size()));
  }

  @Test
  void theExampleManifoldHasAtMostSixtyLines() throws IOException {
    Path source =
        Cli.ROOT.resolve("examples/plugin/src/main/java/org/example/geometry/Ellipsoid.java");
    assertThat(Files.readAllLines(source)).hasSizeLessThanOrEqualTo(60);
  }
}
