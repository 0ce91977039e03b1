package org.tangentia.internal.checkpoint;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.config.LazyData;
import org.tangentia.internal.config.MatrixValues;
import org.tangentia.internal.config.Scalars;
import org.tangentia.spi.Shape;

/**
 * What a checkpoint records of its configuration, as text by key. A matrix is its shape and a
 * checksum of its entries, so files may be moved or saved in another format.
 */
public record Fingerprint(Map<String, String> problem, Map<String, String> method) {
  /** A longer text, such as a formula, is stored as a checksum. */
  private static final int MAX_TEXT = 200;

  /** Says how the first stored key differs. A key that a later release added is no difference. */
  public static Optional<String> difference(Map<String, String> stored, Map<String, String> now) {
    return stored.entrySet().stream()
        .filter(key -> !areSame(key.getValue(), now.get(key.getKey())))
        .map(
            key ->
                key.getKey()
                    + " was "
                    + key.getValue()
                    + ", and is now "
                    + now.getOrDefault(key.getKey(), "unknown"))
        .findFirst();
  }

  /** A setting that takes a number or a word keeps its number as it was written. */
  private static boolean areSame(String stored, @Nullable String now) {
    return stored.equals(now)
        || (now != null
            && Scalars.isNumber(now)
            && Scalars.isNumber(stored)
            && Double.isFinite(Double.parseDouble(now))
            && Double.isFinite(Double.parseDouble(stored))
            && text(Double.valueOf(now)).equals(text(Double.valueOf(stored))));
  }

  /** Returns the text that stands for a setting's value. */
  public static String text(@Nullable Object value) {
    if (value instanceof DMatrix matrix) {
      return "a "
          + Shape.of(matrix)
          + " matrix with checksum "
          + Long.toHexString(checksum(matrix));
    }
    if (value instanceof Double number) {
      // Double.toString has changed between versions of Java.
      return new BigDecimal(number).round(new MathContext(15)).stripTrailingZeros().toString();
    }
    // A path may move; what it holds shows in the cost at the checkpoint's point.
    String text =
        value == null
            ? "left out"
            : value instanceof Path || value instanceof LazyData ? "a path" : value.toString();
    return text.length() <= MAX_TEXT
        ? text
        : "a text with checksum " + Integer.toHexString(text.hashCode());
  }

  /** A sum over the entries that are not zero, so that it does not depend on their storage. */
  private static long checksum(DMatrix matrix) {
    long sum = 0;
    if (matrix instanceof DMatrixSparseCSC a) {
      for (int j = 0; j < a.numCols; j++) {
        for (int k = a.col_idx[j]; k < a.col_idx[j + 1]; k++) {
          sum += hash((long) a.nz_rows[k] * a.numCols + j, a.nz_values[k]);
        }
      }
    } else {
      DMatrixRMaj a = MatrixValues.dense(matrix);
      for (int k = 0; k < a.getNumElements(); k++) {
        sum += hash(k, a.data[k]);
      }
    }
    return sum;
  }

  private static long hash(long position, double value) {
    long odd = 0x9E3779B97F4A7C15L;
    long bits = Double.doubleToLongBits(value) ^ (position * odd);
    for (int round = 0; round < 3; round++) {
      bits = (bits ^ (bits >>> 32)) * odd;
    }
    return value == 0 ? 0 : bits;
  }
}
