package org.tangentia.formats.internal.harwellboeing;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ejml.data.DMatrix;
import org.tangentia.formats.internal.ComplexLayout;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.sparse.CompressedColumns;
import org.tangentia.formats.internal.sparse.Symmetry;
import org.tangentia.formats.internal.text.LineScanner;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.Shape;

/**
 * Reads a header of four or five lines, and then the column pointers, the row indices and the
 * values, each in a Fortran format that the header gives. Any right-hand sides are ignored.
 */
record HarwellBoeingFormat(boolean complex, Consumer<String> notes) implements MatrixFormat {
  /**
   * The third line: the kinds of values, symmetry and storage, and the rows, columns and entries.
   */
  static final Pattern SIZES =
      Pattern.compile(
          "(?i)\\s*+([rcpiq])([suhzr])([ae])\\s++(\\d{1,9})\\s++(\\d{1,9})\\s++(\\d{1,14})\\b");

  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new InputSource(name).read(source -> read(new LineScanner(in), source));
  }

  private static String headerLine(LineScanner lines, InputSource source) throws IOException {
    if (!lines.nextLine()) {
      throw source.error(lines.lineNumber(), "the file ends within the Harwell-Boeing header");
    }
    return lines.text();
  }

  private DMatrix read(LineScanner lines, InputSource source) throws IOException {
    headerLine(lines, source);
    String[] lineCounts = headerLine(lines, source).strip().split("\\s+", -1);
    Matcher sizes = SIZES.matcher(headerLine(lines, source).toUpperCase(Locale.ROOT));
    if (!sizes.lookingAt()
        || Integer.parseInt(sizes.group(4)) == 0
        || Integer.parseInt(sizes.group(5)) == 0) {
      throw source.error(
          3,
          "this line should give a type such as RUA, and the numbers of rows, columns and entries");
    }
    if (sizes.group(3).equals("E")) {
      throw source.error(3, "the matrix is a sum of elements; assemble it first");
    }
    Shape shape = new Shape(Integer.parseInt(sizes.group(4)), Integer.parseInt(sizes.group(5)));
    long count = Long.parseLong(sizes.group(6));
    int stored = "PQ".contains(sizes.group(1)) ? 0 : sizes.group(1).equals("C") ? 2 : 1;
    int doublesPerEntry = ComplexLayout.doublesPerEntry(stored == 2, complex, source, 3);
    Symmetry symmetry =
        switch (sizes.group(2)) {
          case "S" -> Symmetry.SYMMETRIC;
          case "H" -> Symmetry.HERMITIAN;
          case "Z" -> Symmetry.SKEW;
          default -> Symmetry.GENERAL;
        };
    if (symmetry != Symmetry.GENERAL && shape.rows() != shape.columns()) {
      throw source.error(3, "a " + shape + " matrix cannot be symmetric");
    }
    source.requireMemory(
        3, "a sparse matrix with " + count + " entries", 2.0 * count, 24.0 * count);
    List<FortranFormat> formats = FortranFormat.allIn(headerLine(lines, source));
    if (formats.size() < (stored == 0 ? 2 : 3)) {
      throw source.error(
          4, "this line should give Fortran formats, such as (10I8) (10I8) (4E20.12)");
    }
    if (lineCounts.length > 4 && !lineCounts[4].equals("0")) {
      headerLine(lines, source);
    }
    double[] starts = formats.get(0).read(lines, shape.columns() + 1, "column pointers", source);
    if (starts[shape.columns()] - 1 != (double) count) {
      throw source.error(
          lines.lineNumber(),
          "the column pointers do not count the " + count + " entries of line 3");
    }
    double[] rows = formats.get(1).read(lines, (int) count, "row indices", source);
    double[] values =
        stored == 0
            ? new double[0]
            : formats.get(2).read(lines, stored * (int) count, "values", source);
    return CompressedColumns.assemble(
        shape,
        j -> starts[j] - 1,
        k -> rows[k] - 1,
        (k, part) -> part < stored ? values[stored * k + part] : part == 0 ? 1 : 0,
        doublesPerEntry,
        symmetry,
        source,
        notes);
  }

  @Override
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    throw new IOException("Harwell-Boeing files can only be read");
  }
}
