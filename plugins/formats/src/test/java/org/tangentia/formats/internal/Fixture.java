package org.tangentia.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrix;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.testkit.Plugins;

/** A format found as the host finds it, with given settings. It keeps the notes. */
public final class Fixture {
  private final Plugins plugins = new Plugins();
  private final MatrixFormat format;

  /** Takes settings such as "header=true skip-lines=2". */
  public Fixture(String name, String settings) {
    Map<String, Object> values = new HashMap<>();
    for (String setting : settings.split(" ", -1)) {
      String[] pair = setting.split("=", -1);
      if (pair.length == 2) {
        values.put(pair[0], pair[1]);
      }
    }
    format = plugins.format(name, values);
  }

  public Fixture(String name) {
    this(name, "");
  }

  public List<String> notes() {
    return plugins.notes();
  }

  /** Reads text in which "/" ends a line and "\/" is a slash. */
  public DMatrix read(String text) throws IOException {
    return read(
        text.replaceAll("(?<!\\\\)/", "\n").replace("\\/", "/").getBytes(StandardCharsets.UTF_8));
  }

  public DMatrix read(byte[] bytes) throws IOException {
    return format.read(new ByteArrayInputStream(bytes), "f");
  }

  public byte[] write(DMatrix matrix) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    format.write(matrix, out);
    return out.toByteArray();
  }

  /** Returns the rows that are written as "1 2/3 4". */
  public static double[][] rows(String text) {
    return Arrays.stream(text.split("/", -1))
        .map(row -> Arrays.stream(row.split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  public static double[][] rows(DMatrix matrix) {
    double[][] rows = new double[matrix.getNumRows()][matrix.getNumCols()];
    for (int i = 0; i < rows.length; i++) {
      int row = i;
      Arrays.setAll(rows[i], j -> matrix.get(row, j));
    }
    return rows;
  }

  /** Compares shapes and bits, so that -0.0 differs from 0.0. */
  public static void assertSame(DMatrix actual, double[][] expected) {
    assertThat(Arrays.deepEquals(rows(actual), expected))
        .withFailMessage(
            () -> Arrays.deepToString(rows(actual)) + " is not " + Arrays.deepToString(expected))
        .isTrue();
  }
}
