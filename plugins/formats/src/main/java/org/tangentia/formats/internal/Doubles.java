package org.tangentia.formats.internal;

/** How the integers of a file become doubles. */
public final class Doubles {
  /**
   * 2⁵³. Below it a double holds every integer exactly, and from it on two ids may round to one.
   */
  public static final double INTEGER_LIMIT = 0x1p53;

  private Doubles() {}

  /** The note for a file whose integers reach {@link #INTEGER_LIMIT}. */
  public static String roundingNote(InputSource source) {
    return source.name() + ": integers from 2^53 on were rounded to the nearest double";
  }

  /**
   * Returns the double nearest to the unsigned integer with these bits. A value from 2⁶³ on is
   * halved to fit a long. Its lowest bit is kept, since that bit can decide a tie in rounding.
   */
  public static double ofUnsigned(long bits) {
    return bits >= 0 ? (double) bits : 2 * (double) ((bits >>> 1) | (bits & 1));
  }
}
