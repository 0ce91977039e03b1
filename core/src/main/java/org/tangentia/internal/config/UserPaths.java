package org.tangentia.internal.config;

import java.nio.file.Path;

/** The rules for paths that a user writes, in a configuration or on the command line. */
public final class UserPaths {
  private UserPaths() {}

  /**
   * Returns the path that a text names. A leading {@code ~/} is the home folder, since a shell
   * leaves the tilde of {@code KEY=~/file} as it is. As in a shell, {@code HOME} comes before the
   * account's own folder, which is all that Java's {@code user.home} knows.
   *
   * @throws java.nio.file.InvalidPathException if the text is no path
   */
  public static Path parse(String text) {
    if (!text.startsWith("~/")) {
      return Path.of(text);
    }
    String home = System.getenv().getOrDefault("HOME", "");
    return Path.of(home.isEmpty() ? System.getProperty("user.home") : home, text.substring(2))
        .toAbsolutePath();
  }

  /**
   * Returns the folder to which the paths in a configuration file are relative. An open descriptor
   * has no folder of its own, so its paths are relative to the working folder.
   */
  public static Path folderOf(Path file) {
    return isDescriptor(file) ? Path.of("") : file.resolveSibling("");
  }

  /** Whether a path names an open descriptor, as a shell's {@code <(command)} does. */
  static boolean isDescriptor(Path file) {
    return file.toString().matches("/dev/stdin|/(dev|proc/[^/]+)/fd/\\d+");
  }
}
