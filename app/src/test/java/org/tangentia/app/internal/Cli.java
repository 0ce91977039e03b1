package org.tangentia.app.internal;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;

/** What one command printed, and its exit status. */
record Cli(int status, String out, String err) {
  static final Path ROOT = Path.of(System.getProperty("tangentia.root"));

  static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    int status = Main.execute(new Shutdown(), new PrintWriter(out), new PrintWriter(err), words);
    return new Cli(status, out.toString(), err.toString());
  }

  /** Standard output, which must be one JSON object and nothing else. */
  Config json() {
    return ConfigFactory.parseString(
        out, ConfigParseOptions.defaults().setSyntax(ConfigSyntax.JSON));
  }
}
