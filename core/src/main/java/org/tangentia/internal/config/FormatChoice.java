package org.tangentia.internal.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.tangentia.internal.catalog.Artifacts;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.catalog.PluginEntry;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;

/** Chooses the format of a file: by its setting, its content or its extension. */
record FormatChoice(Catalog catalog, ConfigNode node, Path path) {
  /** An input that nothing identifies is read as if it had this extension. */
  private static final String PLAIN_TEXT = ".txt";

  PluginEntry<MatrixFormat> ofOutput() {
    return named()
        .orElseGet(
            () -> {
              List<PluginEntry<MatrixFormat>> claiming = claiming(fileName());
              if (claiming.isEmpty()) {
                refuseAbsentFormat();
              }
              return preferred(claiming);
            });
  }

  /** Refuses an extension that belongs to one of Tangentia's formats. */
  private void refuseAbsentFormat() {
    Optional<String> advice =
        Artifacts.advice("extension", fileName().substring(fileName().lastIndexOf('.') + 1));
    if (advice.isPresent()) {
      throw node.error("names " + path + ", whose format is not installed." + advice.get());
    }
  }

  /** Takes the format that the plugin which needs the matrix expects, if it names one. */
  PluginEntry<MatrixFormat> ofInput(byte[] start, String expected) {
    return named().orElseGet(() -> detected(start, expected));
  }

  private PluginEntry<MatrixFormat> detected(byte[] start, String expected) {
    List<PluginEntry<MatrixFormat>> claiming = claiming(fileName());
    if (claiming.stream().allMatch(PluginEntry::isBuiltIn)) {
      Predicate<MatrixFormatProvider> recognizes = provider -> provider.recognizes(start);
      // The extension is usually right, and then no other format need look.
      List<PluginEntry<MatrixFormat>> recognizing = those(claiming, recognizes);
      recognizing = recognizing.isEmpty() ? formats(recognizes) : recognizing;
      if (!recognizing.isEmpty()) {
        return preferred(recognizing);
      }
    }
    if (claiming.isEmpty()) {
      refuseAbsentFormat();
    }
    return catalog
        .find(PluginKind.FORMAT, "", expected)
        .filter(entry -> claiming.isEmpty() || claiming.contains(entry))
        .orElseGet(() -> preferred(claiming.isEmpty() ? claiming(PLAIN_TEXT) : claiming));
  }

  private Optional<PluginEntry<MatrixFormat>> named() {
    ConfigNode named = node.child("format");
    if (!named.isGiven() || named.superseded()) {
      return Optional.empty();
    }
    return Optional.of(PluginNames.find(PluginKind.FORMAT, "", named, catalog));
  }

  private String fileName() {
    return path.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
  }

  private List<PluginEntry<MatrixFormat>> claiming(String name) {
    return formats(
        provider -> provider.extensions().stream().anyMatch(end -> name.endsWith("." + end)));
  }

  private List<PluginEntry<MatrixFormat>> formats(Predicate<MatrixFormatProvider> test) {
    return those(catalog.entries(PluginKind.FORMAT, ""), test);
  }

  private static List<PluginEntry<MatrixFormat>> those(
      List<PluginEntry<MatrixFormat>> entries, Predicate<MatrixFormatProvider> test) {
    return entries.stream()
        .filter(entry -> entry.call(provider -> test.test((MatrixFormatProvider) provider)))
        .toList();
  }

  private PluginEntry<MatrixFormat> preferred(List<PluginEntry<MatrixFormat>> candidates) {
    List<PluginEntry<MatrixFormat>> matches = new ArrayList<>(candidates);
    // An outside format keeps its extension when a later release adds a format for it.
    if (matches.stream()
        .anyMatch(entry -> !entry.isBuiltIn() && entry.provider().preference() >= 0)) {
      matches.removeIf(entry -> entry.isBuiltIn() && entry.provider().preference() <= 0);
    }
    int highest = matches.stream().mapToInt(entry -> entry.provider().preference()).max().orElse(0);
    matches.removeIf(entry -> entry.provider().preference() < highest);
    if (matches.size() != 1) {
      Set<String> known = new TreeSet<>();
      formats(any -> true)
          .forEach(entry -> known.addAll(((MatrixFormatProvider) entry.provider()).extensions()));
      throw node.error(
          "names %s, whose extension %s. Name the format: { file = ..., format = NAME }"
              .formatted(
                  path, matches.isEmpty() ? "is none of " + known : "is claimed by " + matches));
    }
    return matches.get(0);
  }
}
