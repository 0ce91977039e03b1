package org.tangentia.internal.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Resolves substitutions, after checking that the result has a bounded size. Each line can double a
 * value, so forty short lines could otherwise exhaust the memory.
 */
final class Substitutions {
  // Both limits are far above any real configuration, and keep resolving it under a second.
  private static final int MOST = 1000;
  private static final double MOST_CHARACTERS = 1 << 24;
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{\\??([^}]*+)}");

  /**
   * The unresolved values as text, by a path that ends in a dot. Each layer of a value is a line.
   */
  private final Map<String, String> texts = new TreeMap<>();

  private final Map<String, Double> sizes = new HashMap<>();
  private final Set<String> open = new HashSet<>();

  private Substitutions() {}

  static Config resolve(Config config, Origin origin) {
    if (config.isResolved()) {
      return config;
    }
    Substitutions all = new Substitutions();
    all.collect("", config.root());
    if (all.texts.values().stream()
            .mapToLong(text -> REFERENCE.matcher(text).results().count())
            .sum()
        > MOST) {
      throw origin.error("the configuration has more than " + MOST + " substitutions");
    }
    if (!(all.texts.keySet().stream().mapToDouble(all::size).sum() <= MOST_CHARACTERS)) {
      throw origin.error(
          "substitutions would make the configuration longer than "
              + (long) MOST_CHARACTERS
              + " characters; put large data in a file");
    }
    return config.resolve();
  }

  private void collect(String path, ConfigValue value) {
    try {
      if (value instanceof ConfigObject object) {
        object.forEach((name, child) -> collect(path + name + ".", child));
        return;
      }
    } catch (ConfigException.NotResolved mergedWithASubstitution) {
      texts.keySet().removeIf(key -> key.startsWith(path));
    }
    texts.put(path, value.render(ConfigRenderOptions.concise().setJson(false).setFormatted(true)));
  }

  /**
   * A reference to a value that is being sized, as in {@code a += 1}, copies its earlier layers.
   */
  private double size(String path) {
    Double known = sizes.get(path);
    if (known != null) {
      return known;
    }
    open.add(path);
    String text = texts.getOrDefault(path, "");
    double size = text.length();
    double copies = 1;
    for (String layer : text.split(",\n(?=[^\n]*\\$\\{)", -1)) {
      int own = 0;
      for (MatchResult reference : REFERENCE.matcher(layer).results().toList()) {
        List<String> targets = targets(reference.group(1).replace("\"", "") + ".");
        own += targets.stream().anyMatch(open::contains) ? 1 : 0;
        size +=
            targets.stream().filter(target -> !open.contains(target)).mapToDouble(this::size).sum();
      }
      copies *= Math.max(1, own);
    }
    open.remove(path);
    sizes.put(path, size * copies);
    return size * copies;
  }

  /** Within an include, a reference that has no target is tried again without its prefix. */
  private List<String> targets(String reference) {
    List<String> found =
        texts.keySet().stream()
            .filter(key -> key.startsWith(reference) || reference.startsWith(key))
            .toList();
    int dot = reference.indexOf('.');
    return found.isEmpty() && dot < reference.length() - 1
        ? targets(reference.substring(dot + 1))
        : found;
  }
}
