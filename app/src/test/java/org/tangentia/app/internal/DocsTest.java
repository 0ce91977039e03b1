package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The manual's Java compiles, its configurations solve, and its links lead somewhere. {@link
 * ManualIT} runs its commands.
 */
class DocsTest {
  private static final String IMPORTS =
      Stream.of(
              "java.nio.file",
              "java.time",
              "java.util",
              "java.util.concurrent",
              "java.util.function",
              "com.google.inject",
              "com.typesafe.config",
              "org.ejml.data",
              "org.ejml.dense.row",
              "org.tangentia",
              "org.tangentia.formula",
              "org.tangentia.run",
              "org.tangentia.spi",
              "org.tangentia.testkit")
          .map(name -> "import " + name + ".*;\n")
          .collect(Collectors.joining());

  /** What a snippet may take as given. */
  private static final String GIVEN =
      "Optimizer optimizer, Objective objective, Executor executor, Config hostConfig, DMatrixRMaj a";

  @TempDir Path scratch;

  @Test
  void everyBlockIsOfAKindThatIsTested() throws IOException {
    assertThat(Manual.snippets())
        .extracting(Manual.Snippet::language)
        .containsOnly("java", "hocon", "sh", "xml", "text", "python");
  }

  /** A snippet is a class, or the body of a method. The build of plugins/spark compiles Spark's. */
  @Test
  void allJavaCompiles() throws IOException {
    List<String> sources = new ArrayList<>();
    for (Manual.Snippet snippet : Manual.snippets("java")) {
      String code = snippet.text();
      boolean whole = Pattern.compile("(?m)^(public |final )*class ").matcher(code).find();
      if (!code.contains("SparkSamples")) {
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

  /** The least of bᵀx on the sphere is −‖b‖. */
  @Test
  void theReadmesJavaRuns() throws Exception {
    String code = Manual.snippets("java").get(0).text();
    Path source =
        Files.writeString(
            scratch.resolve("Readme.java"),
            IMPORTS
                + "class Readme { public static void main(String[] arguments) {\n"
                + code
                + "} }");
    String[] words =
        new Shell(scratch)
            .run(Shell.JAVA, "-cp", System.getProperty("java.class.path"), source)
            .out()
            .strip()
            .split(" ", -1);
    assertThat(words[0]).isEqualTo("converged");
    assertThat(Math.abs(Double.parseDouble(words[1]) + 5)).isLessThanOrEqualTo(1e-12);
  }

  static List<Manual.Snippet> configurations() throws IOException {
    return Manual.snippets("hocon");
  }

  /** Each runs beside the data files of examples/. Spark's is an example that a command runs. */
  @ParameterizedTest
  @MethodSource("configurations")
  void aConfigurationSolves(Manual.Snippet snippet) throws IOException {
    if (snippet.text().contains("spark")) {
      assertThat(Files.readString(Cli.ROOT.resolve("examples/spark.conf")))
          .contains(snippet.text());
      return;
    }
    Path folder =
        Cli.ROOT.resolve(snippet.page().endsWith("problems.md") ? "examples/problems" : "examples");
    try (Stream<Path> files = Files.walk(folder, 2)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, scratch.resolve(folder.relativize(file)));
      }
    }
    Cli cli = Cli.run("run", Files.writeString(scratch.resolve("snippet.conf"), snippet.text()));
    assertThat(cli.status()).as(cli.out() + cli.err()).isZero();
  }

  @Test
  void allXmlIsFromTheExampleThatIsBuilt() throws IOException {
    for (Manual.Snippet snippet : Manual.snippets("xml")) {
      assertThat(Files.readString(Cli.ROOT.resolve("examples/embedding/pom.xml")))
          .containsIgnoringWhitespaces(snippet.text());
    }
  }

  @Test
  void everyLinkLeadsToAFileOrAHeading() throws IOException {
    for (Path page : Manual.pages()) {
      for (MatchResult link :
          Pattern.compile("]\\((?!https:)([^)#]*)#?([^)]*)\\)")
              .matcher(Manual.prose(page).replaceAll("`[^`]*`", ""))
              .results()
              .toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("a link in %s", page).exists();
        if (!link.group(2).isEmpty()) {
          assertThat(
                  Manual.prose(target)
                      .lines()
                      .filter(line -> line.startsWith("#"))
                      .map(
                          line ->
                              line.toLowerCase(Locale.ROOT)
                                  .replaceAll("^#+ |[^\\w -]", "")
                                  .replace(' ', '-')))
              .as("a link in %s", page)
              .contains(link.group(2));
        }
      }
    }
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    List<Path> pages = Manual.pages();
    assertThat(Manual.prose(pages.get(0)))
        .contains(pages.stream().skip(1).map(page -> "(docs/" + page.getFileName() + ")").toList());
  }

  @Test
  void theSettingsReferenceIsWhatTheProvidersDeclare() throws IOException {
    Path generated =
        Files.writeString(Cli.ROOT.resolve("app/target/settings.md"), SettingsReference.page());
    assertThat(Cli.ROOT.resolve("docs/settings.md"))
        .as("to bring it up to date, copy %s", generated)
        .content(StandardCharsets.UTF_8)
        .isEqualToNormalizingNewlines(Files.readString(generated));
  }

  @Test
  void theExampleManifoldHasAtMostSixtyLines() throws IOException {
    Path source =
        Cli.ROOT.resolve("examples/plugin/src/main/java/org/example/geometry/Ellipsoid.java");
    assertThat(Files.readAllLines(source)).hasSizeLessThanOrEqualTo(60);
  }
}
