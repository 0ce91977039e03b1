package org.tangentia.app.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.tangentia.OptimizerBuilder;
import picocli.CommandLine.Parameters;

/** The arguments {@code FILE.conf [KEY=VALUE…]}. */
final class ConfigArguments {
  @Parameters(index = "0", paramLabel = "FILE.conf", description = "The configuration.")
  private Path file = Path.of("");

  @Parameters(index = "1..*", paramLabel = "KEY=VALUE", description = "Overrides the file.")
  private List<String> overrides = new ArrayList<>();

  void applyTo(OptimizerBuilder builder) {
    builder.config(file);
    overrides.forEach(builder::override);
  }
}
