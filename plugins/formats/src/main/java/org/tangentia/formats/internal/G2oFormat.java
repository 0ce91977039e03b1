package org.tangentia.formats.internal;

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
import org.tangentia.spi.MatrixFormat;

/** Reads the relative poses of a g2o file. Information matrices are checked and left out. */
record G2oFormat(Consumer<String> notes) implements MatrixFormat {
  /** The numbers that are kept of an edge, and those that its line has. */
  private record Layout(int kept, int all) {}

  private static final Map<String, Layout> EDGES =
      Map.of("EDGE_SE2", new Layout(5, 11), "EDGE_SE3:QUAT", new Layout(9, 30));
  private static final Pattern TAG = Pattern.compile("(EDGE|VERTEX|PARAMS)_?[A-Z0-9_:]*|FIX");

  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new Source(name).read(source -> edges(new Lines(in), source));
  }

  private DMatrix edges(Lines lines, Source source) throws IOException {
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
          throw source.error(lines.number(), "the file has both 2-D and 3-D edges");
        }
        edge(lines, tag, layout, numbers, source);
      } else if (!TAG.matcher(tag).matches()) {
        throw source.error(
            lines.number(),
            Source.quote(lines.word()) + " is no g2o tag, such as EDGE_SE2 or EDGE_SE3:QUAT");
      } else if (tag.startsWith("EDGE")) {
        others.merge(tag, 1, Integer::sum);
      }
    }
    if (first == null) {
      throw source.error(lines.number(), "the file has no EDGE_SE2 or EDGE_SE3:QUAT line");
    }
    double[] data = numbers.build().toArray();
    others.forEach(
        (tag, count) ->
            notes.accept(
                source.name() + ": skipped " + Source.count(count, "line") + " of " + tag));
    return DMatrixRMaj.wrap(data.length / first.kept(), first.kept(), data);
  }

  private static void edge(
      Lines lines, String tag, Layout layout, DoubleStream.Builder numbers, Source source) {
    int count = 0;
    for (; lines.nextWord() && !lines.wordStartsWith('#'); count++) {
      double value = lines.value();
      if (!Double.isFinite(value)) {
        throw source.error(lines.number(), Numbers.fault(lines.word(), value));
      }
      if (count < 2 && !(value == Math.rint(value) && Math.abs(value) < 0x1p53)) {
        throw source.error(
            lines.number(),
            "the vertex " + Source.quote(lines.word()) + " is not a whole number below 2^53");
      }
      if (count < layout.kept()) {
        numbers.add(value);
      }
    }
    if (count != layout.all()) {
      throw source.error(lines.number(), tag + " has " + layout.all() + " numbers, not " + count);
    }
  }

  @Override
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    throw new IOException("g2o files can only be read");
  }
}
