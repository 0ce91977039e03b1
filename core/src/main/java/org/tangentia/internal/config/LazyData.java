package org.tangentia.internal.config;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrix;
import org.tangentia.spi.Data;

/** A {@link Data} setting, which remembers what was read through it. */
public final class LazyData implements Data {
  private final ConfigNode node;
  private final SettingsReader reader;
  private final Optional<String> location;
  private final Map<Map<String, ?>, DMatrix> readings = new LinkedHashMap<>();

  /** The preferences that the enclosing block gives to all its files. */
  private final Map<String, ?> shared;

  LazyData(ConfigNode node, SettingsReader reader, Map<String, ?> shared) {
    this.shared = shared;
    this.node = node;
    this.reader = reader;
    this.location =
        node.value() instanceof String text && text.matches("[A-Za-z][\\w+.-]+://.*")
            ? Optional.of(text)
            : MatrixFiles.isFile(node)
                ? Optional.of(reader.files().input(node).toAbsolutePath().toString())
                : Optional.empty();
  }

  @Override
  public Optional<String> location() {
    return location;
  }

  @Override
  public synchronized DMatrix matrix(Map<String, ?> preferences) {
    Map<String, Object> all = new HashMap<>(shared);
    all.putAll(preferences);
    return readings.computeIfAbsent(all, asked -> reader.matrix(node, asked));
  }

  /** Returns a setting's value, or for data that has been read, its matrix. */
  public static Object content(Object value) {
    return value instanceof LazyData data ? data.first() : value;
  }

  @Override
  public String toString() {
    return location.orElse("a list");
  }

  private synchronized Object first() {
    return readings.isEmpty() ? this : readings.values().iterator().next();
  }
}
