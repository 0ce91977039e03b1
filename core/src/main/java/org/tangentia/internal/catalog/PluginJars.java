package org.tangentia.internal.catalog;

import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The jars that share a class loader: one jar, or those of one subfolder of a plugin folder. */
record PluginJars(Path source, List<Path> jars) {
  /** What the name of each of our service files begins with. */
  static final String SERVICES = "META-INF/services/org.tangentia.spi.";

  /** The manifest's record of the version that a plugin was built against. */
  private static final String BUILT_AGAINST = "Tangentia-Version";

  /** Returns the groups of jars in a plugin folder, or the group of a single jar. */
  static List<PluginJars> in(Path place) throws IOException {
    if (!Files.isDirectory(place)) {
      return List.of(new PluginJars(place, List.of(place)));
    }
    List<PluginJars> groups = new ArrayList<>();
    for (Path child : list(place)) {
      List<Path> jars =
          Files.isDirectory(child) && Files.isReadable(child) ? list(child) : List.of(child);
      jars = jars.stream().filter(PluginJars::isCode).toList();
      if (!jars.isEmpty()) {
        groups.add(new PluginJars(child, jars));
      }
    }
    return groups;
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> children = Files.list(folder)) {
      return children.sorted().toList();
    }
  }

  /** Leaves out hidden files, and the other jars that Maven puts beside a plugin's. */
  private static boolean isCode(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.endsWith(".jar")
        && !name.matches("\\..*|original-.*|.*-(sources|javadoc|tests)\\.jar");
  }

  /**
   * Returns what keeps these jars from loading, as far as that shows without running their code.
   */
  Optional<String> fault() {
    boolean provides = false;
    for (Path jar : jars) {
      try (JarFile file = new JarFile(jar.toFile())) {
        Manifest manifest = file.getManifest();
        String version =
            manifest == null ? null : manifest.getMainAttributes().getValue(BUILT_AGAINST);
        if (version != null && Release.precedes(version)) {
          return Optional.of(
              jar
                  + ": it was built for the newer Tangentia "
                  + version
                  + ". "
                  + PluginErrors.upgrade());
        }
        for (PluginKind<?> kind : PluginKind.ALL) {
          provides |= file.getEntry(kind.serviceFile()) != null;
        }
      } catch (IOException e) {
        return Optional.of(
            jar + ": it cannot be read as a jar (" + e.getMessage() + "). Copy or build it again.");
      }
    }
    return provides ? Optional.empty() : Optional.of(noProvider());
  }

  String noProvider() {
    return source
        + ": it has no provider. List the provider's class in "
        + SERVICES
        + "<Kind>Provider; or, if this is a library, put it with its plugin's jar in one subfolder.";
  }

  /** What tells one content of a file from the next, without reading it. */
  record Version(Path file, long size, FileTime modified, @Nullable Object inode) {}

  List<Version> versions() throws IOException {
    List<Version> versions = new ArrayList<>();
    for (Path jar : jars) {
      BasicFileAttributes file = Files.readAttributes(jar, BasicFileAttributes.class);
      versions.add(
          new Version(jar.toRealPath(), file.size(), file.lastModifiedTime(), file.fileKey()));
    }
    return versions;
  }

  URL[] urls() throws IOException {
    URL[] urls = new URL[jars.size()];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = jars.get(i).toUri().toURL();
    }
    return urls;
  }
}
