package org.tangentia.internal.catalog;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Tells in which of Tangentia's artifacts a plugin is, for the error when that is not on the class
 * path. Nothing else depends on this list.
 */
public final class Artifacts {
  private Artifacts() {}

  /**
   * Returns the advice to add an artifact, as a sentence after a space.
   *
   * @param kind the name of a kind of plugin, or "extension" for that of a file
   */
  public static Optional<String> advice(String kind, String name) {
    try (InputStream in =
        Objects.requireNonNull(Artifacts.class.getResourceAsStream("artifacts.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .map(line -> List.of(line.split(" ", -1)))
          .filter(
              words -> words.get(1).equals(kind) && words.subList(2, words.size()).contains(name))
          .findFirst()
          .map(words -> " To get it, add " + words.get(0) + " to the class path.");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
