package org.tangentia.internal.output;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.tangentia.run.Result;

/**
 * Writes {@code output.report}. The command line's jar provides it, so that core needs no charts.
 */
public interface Reporter {
  /**
   * What led to a run.
   *
   * @param name that of the configuration's file, or ""
   * @param start in words
   */
  record Background(
      String name, String start, double readingSeconds, Map<String, String> configuration) {}

  /**
   * Writes the report of one run.
   *
   * @param seconds where the time went, by a name for people
   */
  void write(
      Result result,
      History history,
      Map<String, Double> seconds,
      Background background,
      OutputStream out)
      throws IOException;
}
