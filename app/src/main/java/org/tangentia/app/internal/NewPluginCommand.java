package org.tangentia.app.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.catalog.Release;
import org.tangentia.internal.catalog.Spelling;
import org.tangentia.internal.config.FileErrors;
import org.tangentia.spi.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * {@code tangentia new-plugin}. The templates are working code about a plugin named "sample", and
 * only its name changes.
 */
@Command(name = "new-plugin", description = "Write a working Maven project for a plugin.")
final class NewPluginCommand extends Subcommand {
  private static final List<PluginKind<?>> KINDS =
      List.of(
          PluginKind.MANIFOLD,
          PluginKind.RETRACTION,
          PluginKind.DIRECTION,
          PluginKind.LINE_SEARCH,
          PluginKind.OBJECTIVE);

  @Parameters(
      index = "0",
      paramLabel = "KIND",
      description = "manifold, retraction, direction, line-search or objective.")
  private String kindName = "";

  @Parameters(
      index = "1",
      paramLabel = "NAME",
      description = "Its name in configurations, such as my-torus.")
  private String name = "";

  @Parameters(
      index = "2",
      paramLabel = "DIR",
      description = "A folder that is empty or does not exist.")
  private Path folder = Path.of("");

  @Override
  int execute() {
    PluginKind<?> kind = kind();
    if (!name.matches("[a-z][a-z0-9]*(-[a-z0-9]+)*")) {
      throw new InputException(
          "'"
              + name
              + "' cannot name a plugin. Use lower-case words joined by hyphens, such as my-torus.");
    }
    catalog()
        .find(kind, kind.equals(PluginKind.RETRACTION) ? "stiefel" : "", name)
        .ifPresent(
            taken -> {
              throw new InputException("there is already the " + taken + ". Choose another name.");
            });
    try {
      requireEmptyFolder();
      write(kind);
    } catch (IOException e) {
      throw new InputException(
          "cannot write the project in " + folder + ": " + FileErrors.reason(e), e);
    }
    out()
        .println(
            "Wrote the "
                + kindName
                + " "
                + name
                + " in "
                + folder
                + ". Build it there with mvn package, then:");
    out()
        .println(
            "  tangentia run "
                + folder.resolve("example.conf")
                + " --plugins "
                + folder.resolve("target"));
    return Exit.OK;
  }

  private PluginKind<?> kind() {
    List<String> names = KINDS.stream().map(PluginKind::name).toList();
    if (!names.contains(kindName)) {
      throw new InputException(
          "unknown kind '" + kindName + "'." + Spelling.advice(kindName, names));
    }
    return KINDS.get(names.indexOf(kindName));
  }

  private void requireEmptyFolder() throws IOException {
    if (Files.isDirectory(folder)) {
      try (Stream<Path> files = Files.list(folder)) {
        if (files.allMatch(file -> file.endsWith(".git"))) {
          return;
        }
      }
    }
    if (Files.exists(folder)) {
      throw new InputException(
          folder + " is not an empty folder, and nothing is overwritten. Name a new one.");
    }
  }

  private void write(PluginKind<?> kind) throws IOException {
    String type = camelCase(kindName);
    String javaPackage = "org.example." + name.replace("-", "") + "plugin";
    String source = "/java/" + javaPackage.replace('.', '/') + "/" + camelCase(name) + type;
    Map<String, String> words =
        Map.of(
            "package sample",
            "package " + javaPackage,
            "Sample",
            camelCase(name),
            "sample",
            name,
            "TANGENTIA_VERSION",
            Release.version());
    Map<String, String> templates =
        Map.of(
            "pom.xml",
            "pom.xml",
            "README.md",
            "README.md",
            "example.conf",
            kindName + ".conf",
            "src/main" + source + ".java",
            "main/sample/Sample" + type + ".java",
            "src/test" + source + "Test.java",
            "test/sample/Sample" + type + "Test.java");
    Pattern word = Pattern.compile(String.join("|", words.keySet()));
    for (Map.Entry<String, String> file : templates.entrySet()) {
      try (InputStream in =
          NewPluginCommand.class.getResourceAsStream("templates/" + file.getValue())) {
        String text = new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
        save(
            file.getKey(),
            word.matcher(text)
                .replaceAll(match -> Objects.requireNonNull(words.get(match.group()))));
      }
    }
    save(
        "src/main/resources/" + kind.serviceFile(),
        javaPackage + "." + camelCase(name) + type + "\n");
  }

  private void save(String relative, String text) throws IOException {
    Path file = folder.resolve(relative).toAbsolutePath();
    Files.createDirectories(file.resolveSibling(""));
    Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
  }

  private static String camelCase(String hyphenated) {
    return Pattern.compile("(?:^|-)(.)")
        .matcher(hyphenated)
        .replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
  }
}
