package org.tangentia.app.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tangentia.OptimizerBuilder;
import org.tangentia.app.internal.report.Page;
import org.tangentia.internal.config.FileErrors;
import org.tangentia.internal.output.AtomicFile;
import org.tangentia.spi.PluginException;
import picocli.CommandLine.Option;

/** The option {@code --report FILE}. */
final class ReportOption {
  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a report with plots.")
  private @Nullable Path file;

  boolean isGiven() {
    return file != null;
  }

  /** Has the file checked, with the configuration, as any output is. */
  OptimizerBuilder check(OptimizerBuilder builder) {
    return file == null ? builder : builder.set("output.report", file);
  }

  void write(Supplier<Page> page) {
    if (file == null) {
      return;
    }
    try (AtomicFile out = new AtomicFile(file)) {
      page.get().write(out.stream());
      out.commit();
    } catch (IOException e) {
      throw new PluginException("cannot write " + file + ": " + FileErrors.reason(e), e);
    }
  }
}
