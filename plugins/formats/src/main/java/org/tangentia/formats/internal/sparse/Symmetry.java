package org.tangentia.formats.internal.sparse;

/** How the entry at (j, i) follows from that at (i, j), in a file that stores one triangle. */
public enum Symmetry {
  GENERAL,
  SYMMETRIC,
  HERMITIAN,
  SKEW;

  /** Returns the real or imaginary part at (j, i), given that at (i, j). */
  public double mirror(double value, boolean imaginary) {
    return this == SKEW || (this == HERMITIAN && imaginary) ? -value : value;
  }
}
