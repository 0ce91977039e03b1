package org.tangentia.manifolds.internal;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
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

  public static final Setting<Integer> COUNT =
      Setting.integerAtLeast("count", 1, "how many there are").orElse(1);

  private SizeSettings() {}

  /** Declares a list of sizes. */
  public static Setting<DMatrixRMaj> wholeNumbers(String key, String help) {
    return Setting.vector(key, help)
        .where(
            "whole numbers that are at least 1",
            list ->
                list.getNumElements() > 0
                    && Arrays.stream(list.data).allMatch(n -> n >= 1 && n == (int) n));
  }

  /** Returns the value of such a list. */
  public static List<Integer> list(Setting<DMatrixRMaj> setting, Settings values) {
    return Arrays.stream(values.get(setting).data).mapToObj(n -> (int) n).toList();
  }

  /** Returns the value of a setting that must not exceed another. */
  public static int atMost(Setting<Integer> setting, Setting<Integer> bound, Settings values) {
    if (values.get(setting) > values.get(bound)) {
      throw values.invalid(
          setting, "must not exceed " + bound.key() + " (" + values.get(bound) + ")");
    }
    return values.get(setting);
  }

  /** Returns the rank of a matrix, which must not exceed its rows or its columns. */
  public static int rankOfMatrix(Settings values) {
    return atMost(RANK, values.get(ROWS) < values.get(COLUMNS) ? ROWS : COLUMNS, values);
  }
}
