package org.tangentia.app.internal;

import org.tangentia.run.Status;

/** The exit statuses. */
final class Exit {
  static final int OK = 0;
  static final int UNCONVERGED = 1;
  static final int BAD_INPUT = 2;
  static final int FAILED = 3;

  private Exit() {}

  static int of(Status status) {
    return switch (status) {
      case CONVERGED -> OK;
      case FAILED -> FAILED;
      default -> UNCONVERGED;
    };
  }
}
