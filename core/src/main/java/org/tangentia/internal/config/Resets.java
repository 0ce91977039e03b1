package org.tangentia.internal.config;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the blocks that follow a plain value of their key, which HOCON drops. After {@code stop =
 * null} that is HOCON's way to reset a block. In {@code direction = lbfgs, direction.memory = 5} it
 * is a mistake.
 *
 * <p>The parser does not say what it dropped. So the text is parsed again, with a block that holds
 * a marker in place of each null. The marker survives unless a plain value follows it.
 */
final class Resets {
  private static final String MARKER = "no-user-has-this-key";

  /** These keys never take a plain value, so their blocks cannot have lost one that matters. */
  private static final Set<String> ALWAYS_BLOCKS = Set.of("stop", "output", "constraints");

  /** It is a class of its own so that only a configuration with a reset compiles the pattern. */
  private static final class Nulls {
    private static final String COMMENT = "(?:#|//)[^\\n]*+";
    private static final String STRING = "\"{3}(?s:.*?)\"{3,}|\"(?:[^\"\\\\]++|\\\\.)*+\"";
    private static final String NULL =
        "(?<null>[=:](?:\\s|" + COMMENT + ")*+null(?=\\h*+(?:[,}\\n#]|//|\\z)))";

    /** Strings and comments are matched too, so that a null within them is passed over. */
    static final Pattern PATTERN = Pattern.compile(STRING + "|" + COMMENT + "|" + NULL);
  }

  private final Supplier<Optional<ConfigObject>> parseMarked;
  private final List<String> keys = new ArrayList<>();
  private Optional<ConfigObject> marked = Optional.empty();
  private boolean isParsed;

  private Resets(Supplier<Optional<ConfigObject>> parseMarked) {
    this.parseMarked = parseMarked;
  }

  /** For a text, given the way to parse and resolve it after {@link #markNulls}. */
  static Resets ofText(Supplier<ConfigObject> parseMarked) {
    return new Resets(
        () -> {
          try {
            return Optional.of(parseMarked.get());
          } catch (ConfigException nullWithinAConcatenation) {
            return Optional.empty();
          }
        });
  }

  /** For a configuration that a host has parsed, whose text is not known. */
  static Resets withoutText() {
    return new Resets(Optional::empty);
  }

  /** Replaces each null that is a key's whole value by a block with the marker. */
  static String markNulls(String text) {
    Matcher tokens = Nulls.PATTERN.matcher(text);
    return tokens.replaceAll(token -> tokens.group("null") == null ? "$0" : "={" + MARKER + "=1}");
  }

  /**
   * Records a block if it is a reset, and refuses it if it has lost its plugin's name or its file.
   *
   * @param path the names that lead to the block in the parsed text
   */
  void check(String key, List<String> path, ConfigObject block, Origin origin) {
    if (!followsAValue(block)) {
      return;
    }
    if (!isParsed) {
      isParsed = true;
      marked = parseMarked.get();
    }
    if (marked.map(root -> hasMarker(root, path)).orElseGet(() -> ALWAYS_BLOCKS.contains(key))) {
      keys.add(key);
    } else if (!block.containsKey("type") && !block.containsKey("file")) {
      throw origin.error(
          "%s is given as a value and then as a block, and HOCON drops the value. Write one block: %s { type = NAME, ... }"
              .formatted(key, key));
    }
  }

  /** Returns an earlier layer of the configuration without the keys that were reset. */
  ConfigNode applyTo(ConfigNode earlier, Origin origin) {
    ConfigNode rest = earlier;
    for (String key : keys) {
      rest = rest.with(key, null, origin);
    }
    return rest;
  }

  /** A block that has replaced a plain value ignores all further fallbacks. */
  private static boolean followsAValue(ConfigObject block) {
    return !block.withFallback(ConfigFactory.parseMap(Map.of(MARKER, 1))).containsKey(MARKER);
  }

  private static boolean hasMarker(ConfigObject block, List<String> path) {
    return path.isEmpty()
        ? block.containsKey(MARKER)
        : block.get(path.get(0)) instanceof ConfigObject child
            && hasMarker(child, path.subList(1, path.size()));
  }
}
