package org.tangentia.manifolds.internal;

import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** The settings that most manifolds share. */
final class Sizes {
  static final Setting<Integer> SIZE = Setting.integer("size", 1, "The number n in the summary.");
  static final Setting<Integer> ROWS = Setting.integer("rows", 1, "The number of rows.");
  static final Setting<Integer> COLUMNS = Setting.integer("columns", 1, "The number of columns.");
  static final Setting<Integer> RANK = Setting.integer("rank", 1, "The rank k.");

  private Sizes() {}

  /** Returns the value of a setting that must not exceed another. */
  static int atMost(Setting<Integer> setting, Setting<Integer> bound, Settings values) {
    if (values.get(setting) > values.get(bound)) {
      throw values.invalid(
          setting, "must not exceed " + bound.key() + " (" + values.get(bound) + ")");
    }
    return values.get(setting);
  }
}
