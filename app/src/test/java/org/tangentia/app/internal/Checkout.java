package org.tangentia.app.internal;

import java.io.IOException;
import java.nio.file.Path;

/** Copies of the checkout, for tests that build the project. */
final class Checkout {
  private Checkout() {}

  /** Copies the files that Git tracks, as they are now. */
  static void copyTo(Path folder) throws IOException, InterruptedException {
    new Shell(folder)
        .run(
            "bash",
            "-ec",
            "git -C \"$0\" ls-files -z | tar -c -C \"$0\" --null -T - | tar -x",
            Cli.ROOT);
  }
}
