package org.tangentia.internal.config;

import java.nio.file.Path;
import org.tangentia.spi.InputException;

/**
 * Where a value was given.
 *
 * @param place for messages: {@code run.conf:3}, {@code command line}, or "" for Java code
 * @param folder what a relative path is relative to
 */
public record Origin(String place, Path folder) {
  public static final Origin CODE = new Origin("", Path.of(""));
  public static final Origin COMMAND_LINE = new Origin("command line", Path.of(""));

  /** Returns the origin of a configuration file as a whole. */
  static Origin of(Path file) {
    return new Origin(file.toString(), UserPaths.folderOf(file));
  }

  /** Returns the error for something given here. */
  public InputException error(String message) {
    return new InputException(place.isEmpty() ? message : place + ": " + message);
  }
}
