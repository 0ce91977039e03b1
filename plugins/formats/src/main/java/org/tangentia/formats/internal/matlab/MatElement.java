package org.tangentia.formats.internal.matlab;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import org.tangentia.formats.internal.Doubles;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Signatures;

/**
 * A data element of a MAT file of level 5: a type, and bytes. A damaged one causes some {@link
 * RuntimeException}.
 *
 * <p>These are parsed here and not by the library that writes them, which reads uint64 as signed,
 * and fails on MATLAB's sparse logical arrays and on Octave's with spare room.
 */
record MatElement(int type, ByteBuffer data) {
  /** The header is descriptive text, and ends with the version 0x0100 and the byte-order mark. */
  static final int HEADER_BYTES = 128;

  static final int UINT8 = 2;
  static final int MATRIX = 14;
  static final int COMPRESSED = 15;
  private static final int INT64 = 12;
  private static final int UINT64 = 13;

  /** Deflate compresses by at most 1032 to 1, so a larger claim is a sign of damage. */
  private static final long MAX_COMPRESSION_RATIO = 1100;

  static boolean isLevelFive(byte[] start) {
    return Signatures.has(start, HEADER_BYTES - 4, "\0\1IM")
        || Signatures.has(start, HEADER_BYTES - 4, "\1\0MI");
  }

  /** Reads the element at a buffer's position, and moves past it. */
  static MatElement next(ByteBuffer in) {
    int first = in.getInt();
    // An element of up to four bytes has its length in the upper half of the type's word.
    boolean isSmall = first >>> 16 != 0;
    int length = isSmall ? first >>> 16 : in.getInt();
    MatElement element =
        new MatElement(first & 0xffff, in.slice(in.position(), length).order(in.order()));
    int padded = isSmall ? 4 : element.type == COMPRESSED ? length : (length + 7) & -8;
    in.position(Math.min(in.limit(), in.position() + padded));
    return element;
  }

  /** Returns the element that this one holds if it is compressed, cut to at most so many bytes. */
  MatElement unpacked(int most, InputSource source) throws IOException {
    if (type != COMPRESSED) {
      return this;
    }
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(data.array(), data.arrayOffset(), data.limit()))) {
      ByteBuffer tag = ByteBuffer.wrap(in.readNBytes(8)).order(data.order());
      int inner = tag.getInt();
      long length = Integer.toUnsignedLong(tag.getInt());
      if (length > MAX_COMPRESSION_RATIO * data.limit()) {
        throw new IOException("more data than the file can hold");
      }
      int wanted = (int) Math.min(length, most);
      source.requireMemory(0, "an array", wanted, 2.0 * wanted);
      byte[] bytes = in.readNBytes(wanted);
      // Reading to the end tests the checksum.
      if (bytes.length < wanted || (wanted == length && in.skip(8) == 8)) {
        throw new IOException("the length is wrong");
      }
      return new MatElement(inner, ByteBuffer.wrap(bytes).order(data.order()));
    }
  }

  String text() {
    return StandardCharsets.UTF_8.decode(data.duplicate()).toString();
  }

  /** The number of numbers. */
  int count() {
    return data.limit()
        / switch (type) {
          case 1, UINT8 -> 1;
          case 3, 4 -> 2;
          case 5, 6, 7 -> 4;
          case 9, INT64, UINT64 -> 8;
          default -> throw new IllegalArgumentException("the type " + type + " holds no numbers");
        };
  }

  double number(int k) {
    int index = Objects.checkIndex(k, count());
    return switch (type) {
      case 1 -> data.get(index);
      case UINT8 -> Byte.toUnsignedInt(data.get(index));
      case 3 -> data.getShort(2 * index);
      case 4 -> Short.toUnsignedInt(data.getShort(2 * index));
      case 5 -> data.getInt(4 * index);
      case 6 -> (double) Integer.toUnsignedLong(data.getInt(4 * index));
      case 7 -> data.getFloat(4 * index);
      case INT64 -> (double) data.getLong(8 * index);
      case UINT64 -> Doubles.ofUnsigned(data.getLong(8 * index));
      default -> data.getDouble(8 * index);
    };
  }

  /** Whether it has an integer that a double may not hold. */
  boolean mayBeRounded() {
    return (type == INT64 || type == UINT64)
        && IntStream.range(0, count()).anyMatch(k -> Math.abs(number(k)) >= Doubles.INTEGER_LIMIT);
  }
}
