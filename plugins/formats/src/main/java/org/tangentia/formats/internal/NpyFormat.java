package org.tangentia.formats.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.MatrixFormat;

/** NumPy's .npy files. Matrices are written dense, as little-endian doubles by rows. */
record NpyFormat(boolean complex, Consumer<String> notes) implements MatrixFormat {
  private static final int BLOCK_BYTES = 1 << 16;

  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new Source(name).read(source -> matrix(in, source));
  }

  DMatrixRMaj matrix(InputStream in, Source source) throws IOException {
    NpyHeader header = NpyHeader.read(in, source);
    List<Long> shape = header.shape();
    if (shape.size() > 3) {
      throw source.error(
          0,
          "the array has "
              + shape.size()
              + " dimensions ("
              + header.describeShape()
              + "), and a stack of matrices has 3");
    }
    int stored = header.type().kind() == 'c' ? 2 : 1;
    int width = Complex.width(stored == 2, complex, source, 0);
    double[] data = elements(in, header, stored, source);
    int columns = shape.size() > 1 ? shape.get(shape.size() - 1).intValue() : 1;
    int count = shape.size() == 3 ? shape.get(0).intValue() : 1;
    int rows = data.length / stored / columns / count;
    if (shape.size() == 3) {
      notes.accept(
          source.name()
              + ": read "
              + header.describeShape()
              + " numbers as matrices one below the other");
    }
    if ("iu".indexOf(header.type().kind()) >= 0
        && Arrays.stream(data).anyMatch(value -> Math.abs(value) >= 0x1p53)) {
      notes.accept(source.name() + ": integers from 2^53 on were rounded to the nearest double");
    }
    boolean fortran = header.fortranOrder();
    return Storage.finite(
        !fortran && stored == width
            ? DMatrixRMaj.wrap(count * rows, columns * width, data)
            : Storage.stack(
                count,
                rows,
                columns,
                width,
                (page, i, j, part) ->
                    part >= stored
                        ? 0
                        : data[
                            stored
                                    * (fortran
                                        ? (j * rows + i) * count + page
                                        : (page * rows + i) * columns + j)
                                + part]),
        source);
  }

  /** Reads the elements of an array of any shape, in the order of the file. */
  private static double[] elements(InputStream in, NpyHeader header, int stored, Source source)
      throws IOException {
    String what = "an array of " + header.describeShape() + " entries";
    if (header.shape().contains(0L)) {
      throw source.error(0, what + " is empty");
    }
    double size =
        header.shape().stream().mapToDouble(Long::doubleValue).reduce(stored, (a, b) -> a * b);
    source.requireRoom(0, what, size, size * (header.fortranOrder() ? 16 : 8));
    int count = (int) size;
    int width = header.type().size();
    double[] data = new double[Storage.firstLength(count)];
    byte[] block = new byte[BLOCK_BYTES];
    for (int done = 0; done < count; ) {
      int wanted = Math.min(count - done, BLOCK_BYTES / width);
      int got = in.readNBytes(block, 0, wanted * width) / width;
      if (got < wanted) {
        throw source.error(
            0, "the file ends after " + (done + got) + " of " + Source.count(count, "entry"));
      }
      if (done + got > data.length) {
        data = Arrays.copyOf(data, count);
      }
      header.type().decode(block, data, done, got);
      done += got;
    }
    if (in.read() >= 0) {
      throw source.error(
          0,
          "the file goes on after the "
              + Source.count(count, "entry")
              + " that it declares; save one array to a file");
    }
    return data;
  }

  @Override
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    Output.requireReadable(matrix);
    out.write(NpyHeader.forDoubles(matrix.getNumRows(), Complex.columns(matrix, complex), complex));
    ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < matrix.getNumRows(); i++) {
      for (int j = 0; j < matrix.getNumCols(); j++) {
        if (!block.hasRemaining()) {
          out.write(block.array());
          block.clear();
        }
        block.putDouble(matrix.unsafe_get(i, j));
      }
    }
    out.write(block.array(), 0, block.position());
    out.flush();
  }
}
