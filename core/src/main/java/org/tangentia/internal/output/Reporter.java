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
   * Writes the report of one run.
   *
   * @param seconds where the time went, by a name for people
   */
  void write(
      Result result,
      History history,
      Map<String, Double> seconds,
      Map<String, String> configuration,
      OutputStream out)
      throws IOException;
}
