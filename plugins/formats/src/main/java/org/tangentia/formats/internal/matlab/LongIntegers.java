package org.tangentia.formats.internal.matlab;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tangentia.formats.internal.Doubles;
import us.hebi.matlab.mat.format.Mat5Serializable;
import us.hebi.matlab.mat.format.Mat5Tag;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Sources;

/**
 * Corrects the uint64 values of a dense or sparse MAT array, and finds 64-bit integers that a
 * double may not hold. Values count in the order of the file.
 *
 * <p>The MAT File Library reads uint64 data as signed, so values from 2⁶³ on would turn negative.
 * The array's class does not tell when that happens: a sparse or a double array may be stored as
 * uint64 too, and its real and imaginary parts in different types. The library reveals the storage
 * type only when it writes an array, so the array is written to memory and its tags are read there.
 */
final class LongIntegers {
  // The bits of each part that is stored as uint64. Null where the library's values are right.
  private final @Nullable LongBuffer realBits;
  private final @Nullable LongBuffer imaginaryBits;
  private final boolean reachLimit;

  LongIntegers(Matrix matrix) throws IOException {
    // The real parts and then any imaginary parts are an array's last data elements.
    List<DataElement> elements = dataElements((Mat5Serializable) matrix);
    int last = elements.size() - 1;
    List<DataElement> parts = elements.subList(matrix.isComplex() ? last - 1 : last, last + 1);
    realBits = uint64Bits(parts.get(0));
    imaginaryBits = matrix.isComplex() ? uint64Bits(parts.get(1)) : null;
    reachLimit = parts.stream().anyMatch(LongIntegers::reachesLimit);
  }

  /**
   * Whether some value is stored as an integer of magnitude {@link Doubles#INTEGER_LIMIT} or more.
   */
  boolean reachLimit() {
    return reachLimit;
  }

  private static boolean reachesLimit(DataElement part) {
    boolean unsigned = part.type() == Mat5Type.UInt64;
    if (!unsigned && part.type() != Mat5Type.Int64) {
      return false;
    }
    LongBuffer bits = part.data().asLongBuffer();
    return IntStream.range(0, bits.limit())
        .mapToDouble(k -> unsigned ? Doubles.ofUnsigned(bits.get(k)) : (double) bits.get(k))
        .anyMatch(value -> Math.abs(value) >= Doubles.INTEGER_LIMIT);
  }

  /** Returns the real part of value k, which the library read as {@code asRead}. */
  double real(int k, double asRead) {
    return corrected(realBits, k, asRead);
  }

  /** Returns the imaginary part of value k, which the library read as {@code asRead}. */
  double imaginary(int k, double asRead) {
    return corrected(imaginaryBits, k, asRead);
  }

  private static double corrected(@Nullable LongBuffer bits, int k, double asRead) {
    return bits != null && asRead < 0 ? Doubles.ofUnsigned(bits.get(k)) : asRead;
  }

  private record DataElement(Mat5Type type, ByteBuffer data) {}

  private static @Nullable LongBuffer uint64Bits(DataElement element) {
    return element.type() == Mat5Type.UInt64 ? element.data().asLongBuffer() : null;
  }

  private static List<DataElement> dataElements(Mat5Serializable array) throws IOException {
    ByteOrder order = ByteOrder.nativeOrder();
    ByteBuffer bytes = ByteBuffer.allocate(array.getMat5Size(""));
    array.writeMat5("", false, Sinks.wrap(bytes).order(order));
    var in = Sources.wrap(bytes.array()).order(order);
    Mat5Tag.readTag(in); // The array's own tag, which encloses the elements.
    List<DataElement> elements = new ArrayList<>();
    while (in.getPosition() < bytes.capacity()) {
      Mat5Tag tag = Mat5Tag.readTag(in);
      ByteBuffer data = bytes.slice((int) in.getPosition(), tag.getNumBytes()).order(order);
      elements.add(new DataElement(tag.getType(), data));
      in.skip((long) tag.getNumBytes() + tag.getPadding());
    }
    return elements;
  }
}
