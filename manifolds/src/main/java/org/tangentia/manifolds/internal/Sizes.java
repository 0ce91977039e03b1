package org.tangentia.manifolds.internal;

import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** The settings that most manifolds share. */
final class Sizes {
  static final Setting<Integer> SIZE = Setting.integerAtLeast("size", 1, "the size n");
  static final Setting<Integer> ROWS = Setting.integerAtLeast("rows", 1, "the number of rows");
  static final Setting<Integer> COLUMNS =
      Setting.integerAtLeast("columns", 1, "the number of columns");
  static final Setting<Integer> RANK = Setting.integerAtLeast("rank", 1, "the rank k");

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
