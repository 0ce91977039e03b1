package org.tangentia.problems.internal.eigen;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;

/** Tells the user when one huge eigenvalue has swamped those that come after it. */
final class RoundingNote {
  /** An eigenvalue below this share of the first is lost in the rounding of the gradient. */
  private static final double LEAST_SHARE = 1e-11;

  private RoundingNote() {}

  /** Takes the eigenvalues, and the sign with which they are minimized. */
  static void give(double[] eigenvalues, double sign, Consumer<String> notes) {
    double first = -Arrays.stream(eigenvalues).map(value -> sign * value).min().orElse(0);
    if (Arrays.stream(eigenvalues).anyMatch(value -> Math.abs(value) < LEAST_SHARE * first)) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "eigenvalues below %.2g in size are lost in the rounding of the largest, and so are their vectors",
              LEAST_SHARE * first));
    }
  }
}
