package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tangentia.internal.catalog.Release;

/** Deploys a release to a folder, and builds projects that find Tangentia nowhere else. */
class PublishingIT {
  private static final String ADDRESS = "https://example.org/tangentia";
  private static final String VERSION = Release.version();

  @TempDir static Path folder;

  private static Shell shell() {
    return new Shell(folder, Map.of("MAVEN_OPTS", "-XX:TieredStopAtLevel=1"));
  }

  @BeforeAll
  static void deploy() throws Exception {
    Checkout.copyTo(folder);
    Path bom = folder.resolve("bom/pom.xml");
    Files.writeString(
        bom, Files.readString(bom).replaceFirst("(?<=<tangentia\\.url>)[^<]*", ADDRESS));
    shell()
        .run(
            "mvn",
            "-B",
            "-ntp",
            "-Prelease,spark",
            "-Dmaven.test.skip",
            "-Dmaven.install.skip",
            "-Dgpg.skip",
            "-DaltDeploymentRepository=folder::" + folder.resolve("published").toUri(),
            "deploy");
    Path local = Path.of(System.getProperty("localRepository"));
    linkAllBut("org", local, folder.resolve("local"));
    linkAllBut("tangentia", local.resolve("org"), folder.resolve("local/org"));
    Files.writeString(
        folder.resolve("settings.xml"),
        """
        <settings>
          <localRepository>%s</localRepository>
          <profiles><profile><id>folder</id>
            <repositories><repository><id>folder</id><url>%s</url></repository></repositories>
          </profile></profiles>
          <activeProfiles><activeProfile>folder</activeProfile></activeProfiles>
        </settings>
        """
            .formatted(folder.resolve("local"), folder.resolve("published").toUri()));
  }

  /** Shares what Maven has downloaded with a second local repository. */
  private static void linkAllBut(String name, Path from, Path to) throws IOException {
    Files.createDirectory(to);
    try (Stream<Path> entries = Files.list(from)) {
      for (Path entry : entries.filter(entry -> !entry.endsWith(name)).toList()) {
        Files.createSymbolicLink(to.resolve(entry.getFileName()), entry);
      }
    }
  }

  private static Cli maven(String project, String... goals) throws Exception {
    return shell()
        .run(
            Stream.concat(
                    Stream.of("mvn", "-B", "-ntp", "-s", "settings.xml", "-f", project),
                    Stream.of(goals))
                .toArray());
  }

  private static Path published(String artifact, String ending) {
    return folder.resolve(
        "published/org/tangentia/%1$s/%2$s/%1$s-%2$s%3$s".formatted(artifact, VERSION, ending));
  }

  private static List<String> entries(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream().map(ZipEntry::getName).toList();
    }
  }

  static Stream<String> artifactsOfTheBom() throws IOException {
    return Pattern.compile("<artifactId>(tangentia-(?!bom)\\w+)<")
        .matcher(Files.readString(Cli.ROOT.resolve("bom/pom.xml")))
        .results()
        .map(match -> match.group(1));
  }

  @ParameterizedTest
  @MethodSource("artifactsOfTheBom")
  void anArtifactHasItsSourcesJavadocAndName(String artifact) throws IOException {
    assertThat(entries(published(artifact, ".jar"))).anyMatch(name -> name.endsWith(".class"));
    assertThat(entries(published(artifact, "-sources.jar")))
        .anyMatch(name -> name.endsWith(".java"));
    assertThat(entries(published(artifact, "-javadoc.jar")))
        .contains("index.html")
        .noneMatch(name -> name.contains("internal"));
    assertThat(published(artifact, ".pom")).content().contains("<name>Tangentia", "<description>");
  }

  @Test
  void everyPomInheritsTheMetadata() throws Exception {
    Path effective = folder.resolve("effective.xml");
    maven(
        published("tangentia-formula", ".pom").toString(),
        "org.apache.maven.plugins:maven-help-plugin:3.5.1:effective-pom",
        "-Doutput=" + effective);

    assertThat(Files.readString(effective).replaceAll(">\\s+<", "><"))
        .contains(
            "</description><url>" + ADDRESS + "</url>",
            "<license><name>Apache-2.0</name>",
            "<developer><name>",
            "<connection>scm:git:" + ADDRESS + "</connection>");
  }

  @Test
  void aPluginBuildsAndPassesItsContracts() throws Exception {
    assertThat(maven("examples/plugin", "package").out())
        .containsPattern("Tests run: [1-9]\\d*, Failures: 0, Errors: 0, Skipped: 0");
  }

  @Test
  void aHostBuildsAndRuns() throws Exception {
    maven("examples/embedding", "package");
    Cli cli = shell().run(Shell.JAVA, "-jar", "examples/embedding/target/host-1.0.jar");

    assertThat(cli.out().lines())
        .containsExactly("rough: converged 16.000", "exact: converged 16.000000000");
    assertThat(cli.err()).isEmpty();
    String core = "tangentia-core-" + VERSION + ".jar";
    assertThat(folder.resolve("examples/embedding/target/lib").resolve(core))
        .hasSameBinaryContentAs(published("tangentia-core", ".jar"));
  }
}
