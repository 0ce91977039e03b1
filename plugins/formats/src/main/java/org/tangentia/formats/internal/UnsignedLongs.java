package org.tangentia.formats.internal;

/** Unsigned 64-bit integers, for which Java has no type. */
final class UnsignedLongs {
  private UnsignedLongs() {}

  /**
   * Returns the double nearest to the unsigned integer with these bits. A value from 2⁶³ on is
   * halved to fit a long. Its lowest bit is kept, since that bit can decide a tie in rounding.
   */
  static double toDouble(long bits) {
    return bits >= 0 ? (double) bits : 2 * (double) ((bits >>> 1) | (bits & 1));
  }
}
