package org.tangentia.internal.wiring;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.catalog.Entry;
import org.tangentia.internal.config.Block;
import org.tangentia.internal.config.LazyData;
import org.tangentia.internal.config.MatrixValues;
import org.tangentia.internal.config.Nested;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Shape;

/**
 * What a checkpoint records of its configuration, as text by key. A matrix is its shape and a
 * checksum of its entries, so files may be moved or saved in another format.
 */
record Fingerprint(Map<String, String> problem, Map<String, String> method) {
  private static final String OBJECT = "a Java object";
  private static final int MAX_TEXT = 200;

  static Fingerprint of(Recipe recipe) {
    Map<String, String> problem = new LinkedHashMap<>();
    add(recipe.objective(), problem);
    add(recipe.manifold(), problem);
    problem.put("constraints", recipe.constraints().keySet().toString());
    recipe.constraints().values().forEach(choice -> add(choice, problem));
    problem.put("maximize", text(recipe.general().get(Keys.MAXIMIZE)));

    Map<String, String> method = new LinkedHashMap<>();
    add(recipe.solver(), method);
    recipe.direction().choice().ifPresent(choice -> add(choice, method));
    recipe.lineSearch().choice().ifPresent(choice -> add(choice, method));
    method.put("manifold.retraction", "the default");
    recipe.retraction().ifPresent(choice -> add(choice, method));
    method.put("line-model", text(recipe.general().get(Keys.LINE_MODEL)));
    method.put("preconditioner", recipe.general().get(Keys.PRECONDITIONER));
    // An objective's choice of preconditioner changes the way, and not the answer.
    Optional.ofNullable(problem.remove("objective.preconditioner"))
        .ifPresent(kind -> method.put("objective.preconditioner", kind));
    return new Fingerprint(problem, method);
  }

  private static void add(Choice<?> choice, Map<String, String> keys) {
    add(choice.entry(), choice.settings(), keys);
  }

  private static void add(@Nullable Entry<?> entry, Block settings, Map<String, String> keys) {
    String block = settings.node().key();
    keys.put(block, entry == null ? OBJECT : entry.name());
    if (entry != null) {
      entry
          .provider()
          .settings()
          .forEach(
              setting ->
                  add(block + "." + setting.key(), settings.values().get(setting.key()), keys));
    }
  }

  private static void add(String key, @Nullable Object value, Map<String, String> keys) {
    if (value instanceof Nested nested) {
      add(nested.entry(), nested.settings(), keys);
    } else if (value instanceof Map<?, ?> parts) {
      parts.forEach((name, part) -> add(key + "." + name, part, keys));
    } else {
      keys.put(
          key,
          value instanceof Manifold
              ? OBJECT
              : text(value == null ? null : LazyData.content(value)));
    }
  }

  /** Says how the first stored key differs. A key that a later release added is no difference. */
  static Optional<String> difference(Map<String, String> stored, Map<String, String> now) {
    return stored.entrySet().stream()
        .filter(key -> !key.getValue().equals(now.get(key.getKey())))
        .map(
            key ->
                key.getKey()
                    + " was "
                    + key.getValue()
                    + ", and is now "
                    + now.getOrDefault(key.getKey(), "unknown"))
        .findFirst();
  }

  private static String text(@Nullable Object value) {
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
