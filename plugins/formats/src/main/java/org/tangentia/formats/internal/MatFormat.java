package org.tangentia.formats.internal;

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
import org.tangentia.spi.InputException;
import org.tangentia.spi.MatrixFormat;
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

/** MAT files, through the MAT File Library. One dense array is written, by default as X. */
record MatFormat(Optional<String> variable, boolean complex, Consumer<String> notes)
    implements MatrixFormat {
  private static final int HEADER_BYTES = 128;

  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new Source(name)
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

  private static void requireLevelFive(byte[] bytes, Source source) {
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
              + CsvOptions.example(source, "format = csv"));
    }
  }

  private DMatrix read(byte[] bytes, Source source) throws IOException {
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
    Variables.requireOne(variable.map(given -> steps.get(0)), names, source);
    String name = variable.isPresent() ? steps.get(0) : names.get(0);
    Array array =
        open(bytes, source, header -> header.getName().equals(name) && fits(header, source))
            .getArray(name);
    for (String field : steps.subList(1, steps.size())) {
      if (!(array instanceof Struct struct
          && struct.getNumElements() == 1
          && struct.getFieldNames().contains(field))) {
        throw source.error(0, Source.quote(path) + " names no field of a struct");
      }
      array = struct.get(field);
    }
    if (array instanceof Struct struct) {
      throw source.error(
          0,
          Source.quote(name)
              + " is a struct with the fields "
              + Source.quote(String.join(", ", struct.getFieldNames()))
              + "; choose one, as in "
              + CsvOptions.example(source, "variable = \"" + variable.orElse(name) + ".FIELD\""));
    }
    if (!(array instanceof Matrix matrix)
        || (array.getNumElements() == 0 && !(array instanceof Sparse))) {
      throw source.error(
          0, Source.quote(name) + " is empty, or holds no numbers but " + array.getType());
    }
    int width = Complex.width(matrix.isComplex(), complex, source, 0);
    return matrix instanceof Sparse sparse
        ? sparse(sparse, width, source)
        : dense(matrix, width, source);
  }

  private static boolean fits(Mat5Reader.EntryHeader header, Source source) {
    double size =
        header.getType() == MatlabType.Sparse
            ? header.getNzMax()
            : Arrays.stream(header.getDimensions()).asDoubleStream().reduce(1, (a, b) -> a * b);
    source.requireRoom(
        0, "an array of " + Arrays.toString(header.getDimensions()), size, 16 * size);
    return true;
  }

  private static MatFile open(byte[] bytes, Source source, Mat5Reader.EntryFilter filter)
      throws IOException {
    // The library's own buffers are off the heap, and are freed in a way that newer JVMs warn of.
    BufferAllocator heap =
        new BufferAllocator() {
          @Override
          public ByteBuffer allocate(int size) {
            // Deflate shrinks data at most about a thousandfold.
            if (size > 1100L * bytes.length) {
              throw new IllegalArgumentException("more data than the file can hold");
            }
            source.requireRoom(0, "an array", size, size);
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

  private DMatrix sparse(Sparse sparse, int width, Source source) throws IOException {
    Assembly assembly =
        new Assembly(
            source,
            0,
            sparse.getNumRows(),
            sparse.getNumCols(),
            sparse.getNumNonZero(),
            width,
            Banner.Symmetry.GENERAL);
    Entries entries = new Entries(width, 0);
    Objects.checkIndex(0, Math.min(sparse.getNumRows(), sparse.getNumCols()));
    Uint64Correction correction = new Uint64Correction(sparse);
    sparse.forEach(
        (i, j, real, imaginary) ->
            entries.add(
                Objects.checkIndex(i, sparse.getNumRows()),
                Objects.checkIndex(j, sparse.getNumCols()),
                Storage.finite(correction.real(entries.count, real), i, j, source),
                Storage.finite(correction.imaginary(entries.count, imaginary), i, j, source),
                0));
    return assembly.of(List.of(entries), notes);
  }

  private DMatrix dense(Matrix a, int width, Source source) throws IOException {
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
    a.getDouble(
        a.getNumElements()
            - 1); // Fails before the allocation if the data is shorter than it claims.
    Uint64Correction correction = new Uint64Correction(a);
    return Storage.finite(
        Storage.stack(
            pages,
            rows,
            columns,
            width,
            (page, i, j, part) -> {
              int k = (page * columns + j) * rows + i;
              return part == 0
                  ? correction.real(k, a.getDouble(k))
                  : a.isComplex() ? correction.imaginary(k, a.getImaginaryDouble(k)) : 0;
            }),
        source);
  }

  @Override
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    Output.requireReadable(matrix);
    int columns = Complex.columns(matrix, complex);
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
