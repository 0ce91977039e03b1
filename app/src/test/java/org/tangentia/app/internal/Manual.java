package org.tangentia.app.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README and the pages of docs/, taken apart. */
final class Manual {
  private static final Pattern FENCE = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```");
  private static final Pattern COMMAND =
      Pattern.compile(
          "`((?:source <\\(|\\./)?(?:tangentia |mvn |benchmarks/run |\\.ci/|spark-submit )[^`]*)`");

  /** A fenced block, or a command within a sentence, whose language is then "sh". */
  record Snippet(Path page, String language, String text) {
    @Override
    public String toString() {
      return page.getFileName() + ": " + text.lines().findFirst().orElse("");
    }
  }

  private Manual() {}

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Cli.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(Cli.ROOT.resolve("README.md")),
              docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  static String prose(Path page) throws IOException {
    return FENCE.matcher(Files.readString(page)).replaceAll("");
  }

  static List<Snippet> snippets() throws IOException {
    List<Snippet> all = new ArrayList<>();
    for (Path page : pages()) {
      FENCE
          .matcher(Files.readString(page))
          .results()
          .forEach(block -> all.add(new Snippet(page, block.group(1), block.group(2))));
      COMMAND
          .matcher(prose(page))
          .results()
          .forEach(span -> all.add(new Snippet(page, "sh", span.group(1))));
    }
    return all;
  }

  static List<Snippet> snippets(String language) throws IOException {
    return snippets().stream().filter(snippet -> snippet.language().equals(language)).toList();
  }
}
