package org.tangentia.formats.internal.numpy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tangentia.formats.internal.Doubles;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Messages;

/**
 * A NumPy element type (dtype), such as {@code <f8}.
 *
 * @param kind b, i, u, f or c: boolean, signed integer, unsigned integer, float or complex
 * @param size the bytes of one real number; a complex element is two such numbers
 */
record NpyType(ByteOrder order, char kind, int size) {
  private static final Pattern READABLE = Pattern.compile("([<>=|]?)(b1|[iu][1248]|f[248]|c8|c16)");

  static NpyType parse(String descr, InputSource source) {
    Matcher match = READABLE.matcher(descr);
    if (!match.matches()) {
      throw source.error(
          0, "the array (type " + Messages.quote(descr) + ") " + whyUnreadable(descr));
    }
    ByteOrder order =
        switch (match.group(1)) {
          case "<" -> ByteOrder.LITTLE_ENDIAN;
          case ">" -> ByteOrder.BIG_ENDIAN;
          default -> ByteOrder.nativeOrder();
        };
    return new NpyType(
        order,
        match.group(2).charAt(0),
        Integer.parseInt(match.group(2).substring(1)) / (match.group(2).charAt(0) == 'c' ? 2 : 1));
  }

  private static String whyUnreadable(String descr) {
    return switch (descr.replaceFirst("^[<>=|]?(.?).*", "$1")) {
      case "O" ->
          "holds pickled Python objects, which are never loaded; save a.astype(float), or a sparse matrix with scipy.io.mmwrite";

      case "S", "U" -> "holds text, not numbers";
      case "M", "m" -> "holds dates or times, not numbers";
      case "f", "c" -> "holds floats whose layout depends on the machine; save a.astype(float)";
      default -> "holds no booleans, integers or floats";
    };
  }

  /** Decodes {@code count} elements from the start of {@code bytes}. */
  void decode(byte[] bytes, double[] data, int offset, int count) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(order);
    if ((kind == 'f' || kind == 'c') && size == 8) {
      buffer.asDoubleBuffer().get(data, offset, count);
      return;
    }
    for (int i = offset; i < offset + count; i++) {
      data[i] =
          switch (kind) {
            case 'b' -> buffer.get() == 0 ? 0 : 1;
            case 'i' -> (double) signed(buffer);
            case 'u' -> Doubles.ofUnsigned(signed(buffer) & (-1L >>> (64 - 8 * size)));
            default -> size == 4 ? buffer.getFloat() : half(buffer.getShort());
          };
    }
  }

  private long signed(ByteBuffer buffer) {
    return switch (size) {
      case 1 -> buffer.get();
      case 2 -> buffer.getShort();
      case 4 -> buffer.getInt();
      default -> buffer.getLong();
    };
  }

  /** IEEE 754 binary16: a sign, 5 bits of exponent with bias 15, and 10 bits of fraction. */
  private static double half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double magnitude =
        switch (exponent) {
          case 0 -> fraction * 0x1p-24;
          case 31 -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bits < 0 ? -magnitude : magnitude;
  }
}
