package org.tangentia.app.internal;

import java.io.PrintWriter;
import org.tangentia.run.Result;

/** Writes a result for a person to read. */
final class ResultText {
  private ResultText() {}

  static void write(Result result, Timing timing, PrintWriter out) {
    out.println(result.status() + ": " + result.message());
    Table table = new Table();
    table.row("cost", result.cost());
    result.details().forEach(table::row);
    table.row("gradient norm", Table.number("%.2g", result.gradientNorm()));
    table.row("manifold error", Table.number("%.2g", result.manifoldError()));
    table.row("iterations", result.iterations());
    table.row("backtracks", result.backtracks());
    table.row("retractions", result.retractions());
    String seconds = Table.number("%.3g", timing.median());
    if (timing.isRepeated()) {
      seconds += " (the median; the first solve took " + Table.number("%.3g", timing.first()) + ")";
    }
    table.row("seconds", seconds);
    table.row("back end", result.backend());
    table.print(out, "  ");
  }
}
