package org.tangentia.formats.internal;

/** The numbers that a file lists one after another. */
public interface Entries {
  /** Returns the real part (0) or the imaginary part (1) of entry k. */
  double at(int k, int part);
}
