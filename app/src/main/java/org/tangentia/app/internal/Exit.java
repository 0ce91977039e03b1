package org.tangentia.app.internal;

import org.tangentia.run.Status;
import org.tangentia.spi.InputException;

/** The exit statuses. */
final class Exit {
  static final int OK = 0;
  static final int UNCONVERGED = 1;
  static final int BAD_INPUT = 2;
  static final int FAILED = 3;

  private Exit() {}

  static int of(Throwable thrown) {
    return thrown instanceof InputException ? BAD_INPUT : FAILED;
  }

  static int of(Status status) {
    return switch (status) {
      case CONVERGED -> OK;
      case FAILED -> FAILED;
      default -> UNCONVERGED;
    };
  }
}
