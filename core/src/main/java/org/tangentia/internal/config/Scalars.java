package org.tangentia.internal.config;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrix;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Shape;

/** Reads the single value of a node as a given type, strictly: 0.5 is never the integer 0. */
public final class Scalars {
  private Scalars() {}

  static int integer(ConfigNode node) {
    double number = number(node, node.value(), "a whole number");
    if (number != Math.rint(number)) {
      throw wrongType(node, node.value(), "a whole number");
    }
    if (Math.abs(number) > Integer.MAX_VALUE) {
      throw wrongType(node, node.value(), "at most " + Integer.MAX_VALUE + " in size");
    }
    return (int) number;
  }

  /** Whether a value is a number, or a text that spells one. */
  public static boolean isNumber(@Nullable Object value) {
    return value instanceof Number
        || (value instanceof String text
            && text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?"));
  }

  static double number(ConfigNode node, @Nullable Object value, String expected) {
    double number =
        value instanceof Number given
            ? given.doubleValue()
            : isNumber(value) ? Double.parseDouble(String.valueOf(value)) : Double.NaN;
    if (!Double.isFinite(number)) {
      throw wrongType(node, value, expected);
    }
    return number;
  }

  static boolean flag(ConfigNode node) {
    return switch (String.valueOf(node.value())) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw wrongType(node, node.value(), "true or false");
    };
  }

  /** Reads a word or a string. */
  public static String text(ConfigNode node) {
    Object value = node.value();
    if (value instanceof String || value instanceof Number || value instanceof Boolean) {
      return value.toString();
    }
    throw wrongType(node, value, "a name or a string");
  }

  static List<String> words(ConfigNode node) {
    List<String> words =
        node.value() instanceof List<?> list
            ? list.stream()
                .map(item -> text(ConfigNode.of(node.key(), item, node.origin())))
                .toList()
            : Arrays.stream(text(node).split(",", -1)).map(String::strip).toList();
    if (words.isEmpty() || words.contains("")) {
      throw node.error("must list at least one word, and no empty one");
    }
    return words;
  }

  static Duration duration(ConfigNode node) {
    if (node.value() instanceof Duration duration) {
      return duration;
    }
    String expected = "a time with its unit, such as 30s or 5m";
    // HOCON would take a bare number as milliseconds, which nobody means here.
    if (!(node.value() instanceof String text) || !text.matches(".*[a-z]")) {
      throw wrongType(node, node.value(), expected);
    }
    try {
      return ConfigFactory.parseMap(Map.of("time", text)).getDuration("time");
    } catch (ConfigException e) {
      throw wrongType(node, text, expected);
    }
  }

  /** Reads a path, relative to the file that gives it. */
  public static Path path(ConfigNode node) {
    if (node.value() instanceof Path path) {
      return path;
    }
    if (!(node.value() instanceof String text) || text.isBlank()) {
      throw wrongType(node, node.value(), "a path");
    }
    if (text.chars().anyMatch(Character::isISOControl)) {
      throw node.error(
          "holds a control character, as when a backslash in a Windows path is read as an escape."
              + " Write forward slashes: \"C:/data/a.mtx\".");
    }
    try {
      return node.origin().folder().resolve(UserPaths.parse(text));
    } catch (InvalidPathException e) {
      throw node.error("is not a path: " + e.getMessage());
    }
  }

  /** Reads a path or a list of paths; none if the key is left out. */
  public static List<Path> paths(ConfigNode node) {
    if (node.value() instanceof List<?> list) {
      return list.stream()
          .map(item -> path(ConfigNode.of(node.key(), item, node.origin())))
          .toList();
    }
    return node.isGiven() ? List.of(path(node)) : List.of();
  }

  static InputException wrongType(ConfigNode node, @Nullable Object value, String expected) {
    return node.error("must be " + expected + ", not " + show(value));
  }

  static String show(@Nullable Object value) {
    if (value instanceof DMatrix matrix) {
      return "this " + Shape.of(matrix) + " matrix";
    }
    if (value instanceof String) {
      return "'" + value + "'";
    }
    return value == null ? "a block" : value instanceof List<?> ? "a list" : value.toString();
  }
}
