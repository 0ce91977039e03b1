package org.tangentia.formats.internal.graph;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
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

/** Reads the relative poses of a g2o file. Information matrices are checked and left out. */
record G2oFormat(Consumer<String> notes) implements MatrixFormat {
  /** How many numbers an edge's line has in all, and how many of the first are kept. */
  private record Layout(int kept, int all) {}

  /**
   * An edge has two vertex ids and a pose of 3 or 7 numbers, which are kept. The upper triangle of
   * its 3 × 3 or 6 × 6 information matrix follows, with 6 or 21 numbers.
   */
  private static final Map<String, Layout> EDGES =
      Map.of("EDGE_SE2", new Layout(5, 11), "EDGE_SE3:QUAT", new Layout(9, 30));

  private static final Pattern TAG = Pattern.compile("(EDGE|VERTEX|PARAMS)_?[A-Z0-9_:]*|FIX");

  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new InputSource(name).read(source -> edges(new LineScanner(in), source));
  }

  private DMatrix edges(LineScanner lines, InputSource source) throws IOException {
    DoubleStream.Builder numbers = DoubleStream.builder();
    Map<String, Integer> others = new TreeMap<>();
    Layout first = null;
    while (lines.nextLine()) {
      if (!lines.nextWord() || lines.wordStartsWith('#')) {
        continue;
      }
      String tag = lines.word().toUpperCase(Locale.ROOT);
      Layout layout = EDGES.get(tag);
      if (layout != null) {
        first = first == null ? layout : first;
        if (!layout.equals(first)) {
          throw source.error(lines.lineNumber(), "the file has both 2-D and 3-D edges");
        }
        edge(lines, tag, layout, numbers, source);
      } else if (!TAG.matcher(tag).matches()) {
        throw source.error(
            lines.lineNumber(),
            Messages.quote(lines.word()) + " is no g2o tag, such as EDGE_SE2 or EDGE_SE3:QUAT");
      } else if (tag.startsWith("EDGE")) {
        others.merge(tag, 1, Integer::sum);
      }
    }
    if (first == null) {
      throw source.error(lines.lineNumber(), "the file has no EDGE_SE2 or EDGE_SE3:QUAT line");
    }
    double[] data = numbers.build().toArray();
    others.forEach(
        (tag, count) ->
            notes.accept(
                source.name() + ": skipped " + Messages.count(count, "line") + " of " + tag));
    return DMatrixRMaj.wrap(data.length / first.kept(), first.kept(), data);
  }

  private static void edge(
      LineScanner lines,
      String tag,
      Layout layout,
      DoubleStream.Builder numbers,
      InputSource source) {
    int count = 0;
    for (; lines.nextWord() && !lines.wordStartsWith('#'); count++) {
      double value = lines.value();
      if (!Double.isFinite(value)) {
        throw source.error(lines.lineNumber(), NumberParser.whyNotFinite(lines.word(), value));
      }
      if (count < 2 && !(value == Math.rint(value) && Math.abs(value) < Doubles.INTEGER_LIMIT)) {
        throw source.error(
            lines.lineNumber(),
            "the vertex " + Messages.quote(lines.word()) + " is not a whole number below 2^53");
      }
      if (count < layout.kept()) {
        numbers.add(value);
      }
    }
    if (count != layout.all()) {
      throw source.error(
          lines.lineNumber(), tag + " has " + layout.all() + " numbers, not " + count);
    }
  }

  @Override
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    throw new IOException("g2o files can only be read");
  }
}
