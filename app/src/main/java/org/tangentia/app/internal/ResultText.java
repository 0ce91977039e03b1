package org.tangentia.app.internal;

import java.io.PrintWriter;
import org.tangentia.app.internal.report.Summary;
import org.tangentia.run.Result;
import org.tangentia.run.Status;

/** Writes a result for a person to read. */
final class ResultText {
  private ResultText() {}

  static void write(Result result, Timing timing, PrintWriter out) {
    out.println(
        Terminal.coloured(result.status().toString(), result.status() == Status.CONVERGED)
            + ": "
            + result.message());
    Table table = new Table();
    Summary.rows(result).forEach(row -> table.row(row.toArray()));
    String seconds = Table.number("%.3g", timing.median());
    if (timing.isRepeated()) {
      seconds += " (the median; the first solve took " + Table.number("%.3g", timing.first()) + ")";
    }
    table.row("seconds", seconds);

    table.print(out, "  ");
  }
}
