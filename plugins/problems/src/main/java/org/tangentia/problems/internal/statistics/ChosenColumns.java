package org.tangentia.problems.internal.statistics;

import java.util.Map;
import org.tangentia.spi.Columns;
import org.tangentia.spi.Settings;

/** Passes an objective's setting {@code columns} on to the reader of its data. */
final class ChosenColumns {
  private ChosenColumns() {}

  /** Returns the preferences for {@code Data.matrix}, which are empty if no columns are chosen. */
  static Map<String, ?> preferences(Settings settings) {
    return settings.find(Columns.SETTING).map(chosen -> Map.of("columns", chosen)).orElse(Map.of());
  }
}
