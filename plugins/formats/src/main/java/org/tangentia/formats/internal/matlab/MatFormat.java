package org.tangentia.formats.internal.matlab;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formats.internal.ArraySelection;
import org.tangentia.formats.internal.ComplexLayout;
import org.tangentia.formats.internal.Doubles;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.MatrixChecks;
import org.tangentia.formats.internal.Messages;
import org.tangentia.formats.internal.PageStack;
import org.tangentia.formats.internal.sparse.CscAssembler;
import org.tangentia.formats.internal.sparse.Symmetry;
import org.tangentia.formats.internal.sparse.Triplets;
import org.tangentia.spi.InputException;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixStack;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/**
 * MAT files of level 5, through the MAT File Library. One dense array is written, by default as X.
 */
record MatFormat(Optional<String> variable, boolean complex, Consumer<String> notes)
    implements MatrixFormat {
  /** Deflate compresses by at most 1032 to 1, so a larger claim is a sign of damage. */
  private static final long MAX_COMPRESSION_RATIO = 1100;

  /**
   * The header is descriptive text, and ends with the version 0x0100 and the byte-order mark "MI".
   */
  private static final int HEADER_BYTES = 128;

  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new InputSource(name)
        .read(
            source -> {
              byte[] bytes = in.readAllBytes();
              requireLevelFive(bytes, source);
              try {
                return read(bytes, source);
              } catch (InputException e) {
                throw e;
              } catch (IOException | RuntimeException | StackOverflowError e) {
                throw new InputException(name + ": the file is damaged or cut short", e);
              }
            });
  }

  private static void requireLevelFive(byte[] bytes, InputSource source) {
    String header =
        new String(bytes, 0, Math.min(bytes.length, HEADER_BYTES), StandardCharsets.ISO_8859_1);
    if (header.startsWith("MATLAB 7.3") || header.startsWith("\u0089HDF")) {
      throw source.error(
          0,
          "this is a MATLAB 7.3 file, which is HDF5; save it again with save('name.mat', 'A', '-v7')");
    }
    if (header.length() < HEADER_BYTES
        || !(header.endsWith("\0\1IM") || header.endsWith("\1\0MI"))) {
      throw source.error(
          0,
          "this is no MAT file of level 5; in MATLAB or Octave, save it with -v7. For plain text, write "
              + source.withSetting("format = csv"));
    }
  }

  private DMatrix read(byte[] bytes, InputSource source) throws IOException {
    // The first pass reads only the names, and the second the chosen array.
    List<String> names = new ArrayList<>();
    open(
        bytes,
        source,
        header -> {
          if (!header.getName().isEmpty()) {
            names.add(header.getName());
          }
          return false;
        });
    String path = variable.orElse("");
    List<String> steps = List.of(path.split("\\.", -1));
    ArraySelection.requireOne(variable.map(given -> steps.get(0)), names, source);
    String name = variable.isPresent() ? steps.get(0) : names.get(0);
    Array array =
        open(bytes, source, header -> header.getName().equals(name) && requireFits(header, source))
            .getArray(name);
    for (String field : steps.subList(1, steps.size())) {
      if (!(array instanceof Struct struct
          && struct.getNumElements() == 1
          && struct.getFieldNames().contains(field))) {
        throw source.error(0, Messages.quote(path) + " names no field of a struct");
      }
      array = struct.get(field);
    }
    if (array instanceof Struct struct) {
      throw source.error(
          0,
          Messages.quote(name)
              + " is a struct with the fields "
              + Messages.quote(String.join(", ", struct.getFieldNames()))
              + "; choose one, as in "
              + source.withSetting("variable = \"" + variable.orElse(name) + ".FIELD\""));
    }
    if (!(array instanceof Matrix matrix)
        || (array.getNumElements() == 0 && !(array instanceof Sparse))) {
      throw source.error(
          0, Messages.quote(name) + " is empty, or holds no numbers but " + array.getType());
    }
    int doublesPerEntry = ComplexLayout.doublesPerEntry(matrix.isComplex(), complex, source, 0);
    return matrix instanceof Sparse sparse
        ? sparse(sparse, doublesPerEntry, source)
        : dense(matrix, doublesPerEntry, source);
  }

  /**
   * Returns true, for the entry filter, unless the array is too large for memory: then it throws.
   */
  private static boolean requireFits(Mat5Reader.EntryHeader header, InputSource source) {
    double size =
        header.getType() == MatlabType.Sparse
            ? header.getNzMax()
            : Arrays.stream(header.getDimensions()).asDoubleStream().reduce(1, (a, b) -> a * b);
    // Each number is held twice: by the library, and in the matrix.
    source.requireMemory(
        0, "an array of " + Arrays.toString(header.getDimensions()), size, 2 * Double.BYTES * size);
    return true;
  }

  private static MatFile open(byte[] bytes, InputSource source, Mat5Reader.EntryFilter filter)
      throws IOException {
    // The library's own buffers are off the heap, and are freed in a way that newer JVMs warn of.
    BufferAllocator heap =
        new BufferAllocator() {
          @Override
          public ByteBuffer allocate(int size) {

            if (size > MAX_COMPRESSION_RATIO * bytes.length) {
              throw new IllegalArgumentException("more data than the file can hold");
            }
            source.requireMemory(0, "an array", size, size);
            return ByteBuffer.allocate(size);
          }

          @Override
          public void release(ByteBuffer buffer) {}
        };
    return Mat5.newReader(Sources.wrap(bytes))
        .setBufferAllocator(heap)
        .disableSubsystemProcessing()
        .setEntryFilter(filter)
        .readMat();
  }

  private DMatrix sparse(Sparse sparse, int doublesPerEntry, InputSource source)
      throws IOException {
    CscAssembler assembler =
        new CscAssembler(
            source,
            0,
            sparse.getNumRows(),
            sparse.getNumCols(),
            sparse.getNumNonZero(),
            doublesPerEntry,
            Symmetry.GENERAL);
    Triplets entries = new Triplets(doublesPerEntry, 0);
    Objects.checkIndex(0, Math.min(sparse.getNumRows(), sparse.getNumCols()));
    LongIntegers integers = longIntegers(sparse, source);
    sparse.forEach(
        (i, j, real, imaginary) ->
            entries.add(
                Objects.checkIndex(i, sparse.getNumRows()),
                Objects.checkIndex(j, sparse.getNumCols()),
                MatrixChecks.requireFinite(integers.real(entries.size(), real), i, j, source),
                MatrixChecks.requireFinite(
                    integers.imaginary(entries.size(), imaginary), i, j, source),
                0));
    return assembler.assemble(List.of(entries), notes);
  }

  private DMatrix dense(Matrix a, int doublesPerEntry, InputSource source) throws IOException {
    if (a.getNumDimensions() > 3) {
      throw source.error(
          0,
          "the array has " + a.getNumDimensions() + " dimensions, and a stack of matrices has 3");
    }
    int rows = a.getNumRows();
    int columns = a.getNumCols();
    int pages = a.getNumElements() / rows / columns;
    if (pages > 1) {
      notes.accept(
          source.name() + ": read the " + pages + " matrices A(:, :, k) one below the other");
    }
    // Fails before the allocation if the file has fewer numbers than it declares.
    a.getDouble(a.getNumElements() - 1);
    LongIntegers integers = longIntegers(a, source);
    DMatrixRMaj matrix =
        PageStack.of(
            pages,
            rows,
            columns,
            doublesPerEntry,
            (page, i, j, part) -> {
              int k = (page * columns + j) * rows + i;
              return part == 0
                  ? integers.real(k, a.getDouble(k))
                  : a.isComplex() ? integers.imaginary(k, a.getImaginaryDouble(k)) : 0;
            });
    return MatrixChecks.requireFinite(pages > 1 ? new MatrixStack(matrix, pages) : matrix, source);
  }

  /** Inspects the array's 64-bit integers, and gives a note if they may be rounded. */
  private LongIntegers longIntegers(Matrix matrix, InputSource source) throws IOException {
    LongIntegers integers = new LongIntegers(matrix);
    if (integers.reachLimit()) {
      notes.accept(Doubles.roundingNote(source));
    }
    return integers;
  }

  @Override
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    MatrixChecks.requireWritable(matrix);
    int columns = ComplexLayout.fileColumns(matrix, complex);
    Matrix a =
        complex
            ? Mat5.newComplex(matrix.getNumRows(), columns)
            : Mat5.newMatrix(matrix.getNumRows(), columns);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < matrix.getNumRows(); i++) {
        a.setDouble(i, j, matrix.unsafe_get(i, complex ? 2 * j : j));
        if (complex) {
          a.setImaginaryDouble(i, j, matrix.unsafe_get(i, 2 * j + 1));
        }
      }
    }
    try (Sink sink = Sinks.wrapNonSeeking(CloseShieldOutputStream.wrap(out))) {
      Mat5.newWriter(sink)
          .setDeflateLevel(Deflater.NO_COMPRESSION)
          .writeMat(Mat5.newMatFile().addArray(variable.orElse("X"), a));
    }
  }
}
