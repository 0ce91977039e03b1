package org.tangentia.formats.internal.graph;

import java.util.List;
import org.tangentia.spi.Columns;
import org.tangentia.spi.Context;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;
import org.tangentia.spi.Setting;

/** Provides graphs as lists of edges. */
public final class EdgeListProvider extends MatrixFormatProvider {
  static final Setting<Boolean> COUNTS =
      Setting.flag(
              "counts",
              "whether the first line gives the numbers of vertices and edges; detected if left out")
          .optional();

  public EdgeListProvider() {
    super(
        "edge-list",
        "Graphs with an edge per line, i j and maybe a weight, as in Gset",
        List.of("edges", "edgelist", "el", "gset", "csv", "tsv", "txt", "dat"),
        COUNTS,
        Columns.SETTING);
  }

  @Override
  public boolean writes() {
    return false;
  }

  @Override
  public MatrixFormat create(Context context) {
    return new EdgeListFormat(context.find(COUNTS), context.find(Columns.SETTING), context::note);
  }
}
