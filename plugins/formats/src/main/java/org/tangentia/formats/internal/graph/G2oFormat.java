package org.tangentia.formats.internal.graph;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formats.internal.Doubles;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Messages;
import org.tangentia.formats.internal.text.LineScanner;
import org.tangentia.formats.internal.text.NumberParser;
import org.tangentia.spi.MatrixFormat;

/**
 * Reads the edges or the vertices of a g2o file, a row for each, and writes vertices.
 *
 * @param information whether an edge keeps its information matrix, which is checked in any case
 */
record G2oFormat(boolean information, boolean vertices, Consumer<String> notes)
    implements MatrixFormat {
  /**
   * A kind of line. It has some ids, a pose of 3 or 7 numbers, and for an edge the upper triangle
   * of a 3 × 3 or 6 × 6 information matrix.
   */
  private record Layout(String tag, int ids, int pose, int triangle) {
    int all() {
      return ids + pose + triangle;
    }
  }

  private static final List<Layout> EDGES =
      List.of(new Layout("EDGE_SE2", 2, 3, 6), new Layout("EDGE_SE3:QUAT", 2, 7, 21));
  private static final List<Layout> VERTICES =
      List.of(new Layout("VERTEX_SE2", 1, 3, 0), new Layout("VERTEX_SE3:QUAT", 1, 7, 0));

  private static final Pattern TAG = Pattern.compile("(EDGE|VERTEX|PARAMS)_?[A-Z0-9_:]*|FIX");

  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new InputSource(name).read(source -> rows(new LineScanner(in), source));
  }

  private DMatrix rows(LineScanner lines, InputSource source) throws IOException {
    Layout planar = (vertices ? VERTICES : EDGES).get(0);
    Layout spatial = (vertices ? VERTICES : EDGES).get(1);
    DoubleStream.Builder numbers = DoubleStream.builder();
    Map<String, Integer> others = new TreeMap<>();
    Layout first = null;
    while (lines.nextLine()) {
      if (!lines.nextWord() || lines.wordStartsWith('#')) {
        continue;
      }
      String tag = lines.word().toUpperCase(Locale.ROOT);
      if (tag.equals(planar.tag) || tag.equals(spatial.tag)) {
        first = first != null ? first : tag.equals(planar.tag) ? planar : spatial;
        if (!tag.equals(first.tag)) {
          throw source.error(
              lines.lineNumber(),
              "the file has both 2-D and 3-D " + (vertices ? "vertices" : "edges"));
        }
        row(lines, first, numbers, source);
      } else if (!TAG.matcher(tag).matches()) {
        throw source.error(
            lines.lineNumber(),
            Messages.quote(lines.word()) + " is no g2o tag, such as EDGE_SE2 or EDGE_SE3:QUAT");
      } else if (tag.startsWith(vertices ? "VERTEX" : "EDGE")) {
        others.merge(tag, 1, Integer::sum);
      }
    }
    if (first == null) {
      throw source.error(
          lines.lineNumber(), "the file has no " + planar.tag + " or " + spatial.tag + " line");
    }
    double[] data = numbers.build().toArray();
    others.forEach(
        (tag, count) ->
            notes.accept(
                source.name() + ": skipped " + Messages.count(count, "line") + " of " + tag));
    return DMatrixRMaj.wrap(data.length / kept(first), kept(first), data);
  }

  private int kept(Layout layout) {
    return information ? layout.all() : layout.ids + layout.pose;
  }

  private void row(
      LineScanner lines, Layout layout, DoubleStream.Builder numbers, InputSource source) {
    int count = 0;
    for (; lines.nextWord() && !lines.wordStartsWith('#'); count++) {
      double value = lines.value();
      if (!Double.isFinite(value)) {
        throw source.error(lines.lineNumber(), NumberParser.whyNotFinite(lines.word(), value));
      }
      if (count < layout.ids
          && !(value == Math.rint(value) && Math.abs(value) < Doubles.INTEGER_LIMIT)) {
        throw source.error(
            lines.lineNumber(),
            "the vertex " + Messages.quote(lines.word()) + " is not a whole number below 2^53");
      }
      if (count < kept(layout)) {
        numbers.add(value);
      }
    }
    if (count != layout.all()) {
      throw source.error(
          lines.lineNumber(), layout.tag + " has " + layout.all() + " numbers, not " + count);
    }
  }

  @Override
  public void write(DMatrix poses, OutputStream out) throws IOException {
    Layout layout =
        VERTICES.stream()
            .filter(kind -> kind.all() == poses.getNumCols())
            .findFirst()
            .orElseThrow(
                () -> new IOException("g2o takes rows of id x y angle, or id x y z qx qy qz qw"));
    Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.US_ASCII));
    for (int i = 0; i < poses.getNumRows(); i++) {
      text.write(layout.tag + " " + (long) poses.get(i, 0));
      for (int j = 1; j < layout.all(); j++) {
        text.write(" " + poses.get(i, j));
      }
      text.write('\n');
    }
    text.flush();
  }
}
