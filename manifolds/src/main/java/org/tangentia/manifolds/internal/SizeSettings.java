package org.tangentia.manifolds.internal;

import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** The size settings that most manifolds share. */
public final class SizeSettings {
  public static final Setting<Integer> SIZE = Setting.integerAtLeast("size", 1, "the size n");
  public static final Setting<Integer> ROWS =
      Setting.integerAtLeast("rows", 1, "the number of rows");
  public static final Setting<Integer> COLUMNS =
      Setting.integerAtLeast("columns", 1, "the number of columns");
  public static final Setting<Integer> RANK = Setting.integerAtLeast("rank", 1, "the rank k");

  private SizeSettings() {}

  /** Returns the value of a setting that must not exceed another. */
  public static int atMost(Setting<Integer> setting, Setting<Integer> bound, Settings values) {
    if (values.get(setting) > values.get(bound)) {
      throw values.invalid(
          setting, "must not exceed " + bound.key() + " (" + values.get(bound) + ")");
    }
    return values.get(setting);
  }
}
