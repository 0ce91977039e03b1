package org.tangentia.internal.catalog;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The version of Tangentia that is running. */
public final class Release {
  private static final Pattern NUMBERS = Pattern.compile("(\\d{1,6})\\.(\\d{1,6})");

  private Release() {}

  public static String version() {
    try (InputStream in = Release.class.getResourceAsStream("version.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether a version may have interfaces that this one lacks. A patch release adds none. */
  static boolean precedes(String other) {
    return rank(version()) < rank(other);
  }

  private static long rank(String version) {
    Matcher numbers = NUMBERS.matcher(version.strip());
    return numbers.lookingAt()
        ? 1_000_000 * Long.parseLong(numbers.group(1)) + Long.parseLong(numbers.group(2))
        : 0;
  }
}
