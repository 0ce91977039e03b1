package org.tangentia.manifolds.internal.tensor;

import java.util.Collections;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Setting;

/** The settings that the formats of tensors share. */
final class TensorSettings {
  /** More axes would nest the contractions too deeply, and their work grows as the square. */
  private static final int MOST_AXES = 100;

  static final Setting<DMatrixRMaj> SIZES =
      SizeSettings.wholeNumbers("sizes", "the size of each axis of the tensor");

  private TensorSettings() {}

  static List<Integer> sizes(Context context) {
    List<Integer> sizes = SizeSettings.list(SIZES, context);
    if (sizes.size() < 2 || sizes.size() > MOST_AXES) {
      throw context.invalid(SIZES, "must have from 2 to " + MOST_AXES + " numbers");
    }
    return sizes;
  }

  /** Returns so many ranks. One number stands for them all. */
  static List<Integer> ranks(Setting<DMatrixRMaj> setting, int count, Context context) {
    List<Integer> ranks = SizeSettings.list(setting, context);
    if (ranks.size() != 1 && ranks.size() != count) {
      throw context.invalid(
          setting,
          "must have " + count + " numbers for these sizes, or one for all, not " + ranks.size());
    }
    return ranks.size() == count ? ranks : Collections.nCopies(count, ranks.get(0));
  }
}
