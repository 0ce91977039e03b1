package org.tangentia.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import org.ejml.data.DMatrix;
import org.tangentia.linalg.Backend;
import org.tangentia.linalg.Operator;
import org.tangentia.spi.Context;
import org.tangentia.spi.InputException;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Solver;

/** A format found as the host finds it, with given settings. It keeps the notes. */
final class Fixture implements Context {
  final List<String> notes = new ArrayList<>();
  private final Map<String, Object> values = new HashMap<>();
  private final MatrixFormat format;

  /** Takes settings such as "header=true skip-lines=2". */
  Fixture(String name, String settings) {
    for (String setting : settings.split(" ", -1)) {
      String[] pair = setting.split("=", -1);
      if (pair.length == 2) {
        values.put(pair[0], typed(pair[1]));
      }
    }
    format =
        ServiceLoader.load(MatrixFormatProvider.class).stream()
            .map(ServiceLoader.Provider::get)
            .filter(provider -> provider.name().equals(name))
            .findFirst()
            .orElseThrow()
            .create(this);
  }

  Fixture(String name) {
    this(name, "");
  }

  private static Object typed(String word) {
    if (word.matches("true|false")) {
      return Boolean.valueOf(word);
    }
    return word.matches("\\d+") ? Integer.valueOf(word) : word;
  }

  /** Reads text in which "/" ends a line and "\/" is a slash. */
  DMatrix read(String text) throws IOException {
    return read(
        text.replaceAll("(?<!\\\\)/", "\n").replace("\\/", "/").getBytes(StandardCharsets.UTF_8));
  }

  DMatrix read(byte[] bytes) throws IOException {
    return format.read(new ByteArrayInputStream(bytes), "f");
  }

  byte[] write(DMatrix matrix) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    format.write(matrix, out);
    return out.toByteArray();
  }

  /** Returns the rows that are written as "1 2/3 4". */
  static double[][] rows(String text) {
    return Arrays.stream(text.split("/", -1))
        .map(row -> Arrays.stream(row.split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  static double[][] rows(DMatrix matrix) {
    double[][] rows = new double[matrix.getNumRows()][matrix.getNumCols()];
    for (int i = 0; i < rows.length; i++) {
      int row = i;
      Arrays.setAll(rows[i], j -> matrix.get(row, j));
    }
    return rows;
  }

  /** Compares shapes and bits, so that -0.0 differs from 0.0. */
  static void assertSame(DMatrix actual, double[][] expected) {
    assertThat(Arrays.deepEquals(rows(actual), expected))
        .withFailMessage(
            () -> Arrays.deepToString(rows(actual)) + " is not " + Arrays.deepToString(expected))
        .isTrue();
  }

  @Override
  public <T> Optional<T> find(Setting<T> setting) {
    Object value = values.get(setting.key());
    return value == null
        ? setting.defaultValue()
        : Optional.of(setting.accept(value).orElseThrow());
  }

  @Override
  public InputException invalid(Setting<?> setting, String cause) {
    return new InputException(setting.key() + " " + cause);
  }

  @Override
  public Backend backend() {
    throw new AssertionError("a format needs no back end");
  }

  @Override
  public Operator operator(DMatrix matrix, boolean symmetric) {
    throw new AssertionError("a format needs no operator");
  }

  @Override
  public Solver descent() {
    throw new IllegalStateException("no solver is under test");
  }

  @Override
  public void note(String message) {
    notes.add(message);
  }
}
