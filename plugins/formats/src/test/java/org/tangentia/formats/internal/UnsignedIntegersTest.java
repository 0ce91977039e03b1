package org.tangentia.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Integers whose top bit is set keep their sign and are correctly rounded, in every layout. */
class UnsignedIntegersTest {
  // Data types, array classes and the complex flag of MathWorks' "MAT-File Format", level 5.
  private static final int MI_INT8 = 1;
  private static final int MI_INT32 = 5;
  private static final int MI_UINT32 = 6;
  private static final int MI_DOUBLE = 9;
  private static final int MI_MATRIX = 14;
  private static final int MI_COMPRESSED = 15;
  private static final int MX_STRUCT = 2;
  private static final int MX_SPARSE = 5;
  private static final int MX_DOUBLE = 6;
  private static final int COMPLEX = 0x800;

  /** An integer type in one byte order, with its MAT data type and array class. */
  record Type(int bytes, boolean signed, int dataType, int arrayClass, ByteOrder order) {
    /** All ones; the top bit alone; a uint64 that two roundings in a row get wrong; and 7. */
    long[] bits() {
      long top = 1L << (8 * bytes - 1);
      return new long[] {top | (top - 1), top, top | (0x401 & (top - 1)), 7};
    }

    double value(int k) {
      byte[] digits = encode(ByteOrder.BIG_ENDIAN, bytes, bits()[k]);
      return (signed ? new BigInteger(digits) : new BigInteger(1, digits)).doubleValue();
    }

    byte[] data() {
      return encode(order, bytes, bits());
    }

    String descr() {
      return (order.equals(ByteOrder.BIG_ENDIAN) ? ">" : "<") + (signed ? "i" : "u") + bytes;
    }
  }

  static Stream<Type> types() {
    return Stream.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)
        .flatMap(
            order ->
                Stream.of(
                    new Type(1, false, 2, 9, order),
                    new Type(2, false, 4, 11, order),
                    new Type(4, false, 6, 13, order),
                    new Type(8, false, 13, 15, order),
                    new Type(8, true, 12, 14, order)));
  }

  /** A MAT file may store an array of class double in an integer type. */
  @ParameterizedTest
  @MethodSource("types")
  void matDense(Type t) throws IOException {
    double[][] expected = {{t.value(0), t.value(2)}, {t.value(1), t.value(3)}};
    for (int arrayClass : List.of(t.arrayClass(), MX_DOUBLE)) {
      byte[] array = array(t, arrayClass, "A", 2, 2, element(t, t.dataType(), t.data()));
      Fixture.assertSame(new Fixture("mat").read(mat(t, array)), expected);
      Fixture.assertSame(new Fixture("mat").read(mat(t, compressed(t, array))), expected);
    }
  }

  @ParameterizedTest
  @MethodSource("types")
  void matScalarInAStruct(Type t) throws IOException {
    byte[] scalar = element(t, t.dataType(), encode(t.order(), t.bytes(), t.bits()[0]));
    byte[] struct =
        array(
            t,
            MX_STRUCT,
            "S",
            1,
            1,
            element(t, MI_INT32, encode(t.order(), 4, 2)),
            element(t, MI_INT8, ascii("a\0")),
            array(t, t.arrayClass(), "", 1, 1, scalar));

    Fixture.assertSame(
        new Fixture("mat", "variable=S.a").read(mat(t, struct)), new double[][] {{t.value(0)}});
  }

  /** The real and the imaginary parts each have a data type of their own. */
  @ParameterizedTest
  @MethodSource("types")
  void matComplex(Type t) throws IOException {
    byte[] integers = element(t, t.dataType(), t.data());
    long minusOne = Double.doubleToLongBits(-1);
    byte[] doubles =
        element(t, MI_DOUBLE, encode(t.order(), 8, minusOne, minusOne, minusOne, minusOne));
    Fixture format = new Fixture("mat", "complex=true");

    Fixture.assertSame(
        format.read(mat(t, array(t, MX_DOUBLE | COMPLEX, "A", 2, 2, integers, doubles))),
        new double[][] {{t.value(0), -1, t.value(2), -1}, {t.value(1), -1, t.value(3), -1}});
    Fixture.assertSame(
        format.read(mat(t, sparse(t, COMPLEX, concat(doubles, integers)))),
        new double[][] {
          {-1, t.value(0), 0, 0}, {0, 0, -1, t.value(2)}, {-1, t.value(1), -1, t.value(3)}
        });
  }

  @ParameterizedTest
  @MethodSource("types")
  void matSparse(Type t) throws IOException {
    Fixture.assertSame(
        new Fixture("mat").read(mat(t, sparse(t, 0, element(t, t.dataType(), t.data())))),
        sparseEntries(t));
  }

  @ParameterizedTest
  @MethodSource("types")
  void matNotesIntegersThatMayBeRounded(Type t) throws IOException {
    String note = "f: integers from 2^53 on were rounded to the nearest double";
    for (long value : new long[] {(1L << 53) - 1, 1L << 53, -(1L << 53)}) {
      byte[] values = element(t, t.dataType(), encode(t.order(), t.bytes(), 1, value, 1, 1));
      for (byte[] array :
          List.of(array(t, t.arrayClass(), "A", 2, 2, values), sparse(t, 0, values))) {
        Fixture format = new Fixture("mat");
        format.read(mat(t, array));
        assertThat(format.notes().contains(note))
            .isEqualTo(t.bytes() == 8 && Math.abs(value) >= 1L << 53);
      }
    }
    long large = Double.doubleToLongBits(1e300);
    Fixture doubles = new Fixture("mat");
    doubles.read(
        mat(t, array(t, MX_DOUBLE, "A", 1, 1, element(t, MI_DOUBLE, encode(t.order(), 8, large)))));
    assertThat(doubles.notes()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("types")
  void numpyDense(Type t) throws IOException {
    byte[] npy = npy(t.descr(), "(1, 4)", t.data());

    Fixture.assertSame(
        new Fixture("npy").read(npy),
        new double[][] {{t.value(0), t.value(1), t.value(2), t.value(3)}});
    Fixture.assertSame(
        new Fixture("npz", "complex=true").read(npz(List.of("a"), npy)),
        new double[][] {{t.value(0), 0, t.value(1), 0, t.value(2), 0, t.value(3), 0}});
  }

  @ParameterizedTest
  @MethodSource("types")
  void numpySparse(Type t) throws IOException {
    byte[] archive =
        npz(
            List.of("indices", "indptr", "format", "shape", "data"),
            npy(t.descr(), "(4,)", encode(t.order(), t.bytes(), 0, 2, 1, 2)),
            npy(t.descr(), "(3,)", encode(t.order(), t.bytes(), 0, 2, 4)),
            npy("|S3", "()", ascii("csc")),
            npy(t.descr(), "(2,)", encode(t.order(), t.bytes(), 3, 2)),
            npy(t.descr(), "(4,)", t.data()));

    Fixture.assertSame(new Fixture("npz").read(archive), sparseEntries(t));
  }

  private static double[][] sparseEntries(Type t) {
    return new double[][] {{t.value(0), 0}, {0, t.value(2)}, {t.value(1), t.value(3)}};
  }

  private static byte[] sparse(Type t, int flags, byte[] values) {
    return array(
        t,
        MX_SPARSE | flags,
        "A",
        3,
        2,
        element(t, MI_INT32, encode(t.order(), 4, 0, 2, 1, 2)),
        element(t, MI_INT32, encode(t.order(), 4, 0, 2, 4)),
        values);
  }

  private static byte[] array(
      Type t, int flags, String name, int rows, int columns, byte[]... contents) {
    int nonzeros = t.bits().length;
    return element(
        t,
        MI_MATRIX,
        concat(
            element(t, MI_UINT32, encode(t.order(), 4, flags, nonzeros)),
            element(t, MI_INT32, encode(t.order(), 4, rows, columns)),
            element(t, MI_INT8, ascii(name)),
            concat(contents)));
  }

  private static byte[] element(Type t, int dataType, byte[] data) {
    return concat(encode(t.order(), 4, dataType, data.length), data, new byte[-data.length & 7]);
  }

  private static byte[] compressed(Type t, byte[] array) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(bytes)) {
      out.write(array);
    }
    return concat(encode(t.order(), 4, MI_COMPRESSED, bytes.size()), bytes.toByteArray());
  }

  private static byte[] mat(Type t, byte[] array) {
    return concat(
        Arrays.copyOf(ascii("MATLAB 5.0 MAT-file"), 124),
        encode(t.order(), 2, 0x0100, ('M' << 8) | 'I'),
        array);
  }

  private static byte[] npy(String descr, String shape, byte[] data) {
    String header = "{'descr': '" + descr + "', 'fortran_order': False, 'shape': " + shape + "}\n";
    return concat(
        ascii("\u0093NUMPY\1\0"),
        encode(ByteOrder.LITTLE_ENDIAN, 2, header.length()),
        ascii(header),
        data);
  }

  private static byte[] npz(List<String> names, byte[]... arrays) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < arrays.length; i++) {
        zip.putNextEntry(new ZipEntry(names.get(i) + ".npy"));
        zip.write(arrays[i]);
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] encode(ByteOrder order, int size, long... values) {
    ByteBuffer buffer = ByteBuffer.allocate(size * values.length);
    for (long value : values) {
      for (int i = 0; i < size; i++) {
        buffer.put((byte) (value >> (8 * (order.equals(ByteOrder.BIG_ENDIAN) ? size - 1 - i : i))));
      }
    }
    return buffer.array();
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  private static byte[] concat(byte[]... pieces) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(pieces).forEach(all::writeBytes);
    return all.toByteArray();
  }
}
