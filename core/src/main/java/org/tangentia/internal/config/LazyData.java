package org.tangentia.internal.config;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrix;
import org.tangentia.spi.Data;

/** A {@link Data} setting, which remembers what was read through it. */
public final class LazyData implements Data {
  private final Node node;
  private final BlockReader reader;
  private final Optional<Path> path;
  private final Map<Map<String, ?>, DMatrix> readings = new LinkedHashMap<>();

  LazyData(Node node, BlockReader reader) {
    this.node = node;
    this.reader = reader;
    this.path =
        MatrixFiles.isFile(node) ? Optional.of(reader.files().input(node)) : Optional.empty();
  }

  @Override
  public Optional<Path> path() {
    return path;
  }

  @Override
  public synchronized DMatrix matrix(Map<String, ?> preferences) {
    return readings.computeIfAbsent(Map.copyOf(preferences), asked -> reader.matrix(node, asked));
  }

  /** Returns a setting's value, or for data that has been read, its matrix. */
  public static Object content(Object value) {
    return value instanceof LazyData data ? data.first() : value;
  }

  private synchronized Object first() {
    return readings.isEmpty() ? path.orElse(Path.of("")) : readings.values().iterator().next();
  }
}
