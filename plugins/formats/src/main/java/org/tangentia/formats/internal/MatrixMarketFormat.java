package org.tangentia.formats.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.util.function.Consumer;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.spi.MatrixFormat;

/** Matrix Market files. A sparse matrix is written as coordinates, a dense one as an array. */
record MatrixMarketFormat(Consumer<String> notes) implements MatrixFormat {
  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new Source(name).read(source -> MatrixMarketReader.read(new Lines(in), source, notes));
  }

  @Override
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    Output.requireReadable(matrix);
    Writer text = Output.text(out);
    String size = matrix.getNumRows() + " " + matrix.getNumCols();
    if (matrix instanceof DMatrixSparseCSC sparse) {
      text.write("%%MatrixMarket matrix coordinate real general\n");
      text.write(size + " " + sparse.col_idx[sparse.numCols] + "\n");
      for (int j = 0; j < sparse.numCols; j++) {
        for (int k = sparse.col_idx[j]; k < sparse.col_idx[j + 1]; k++) {
          text.write(
              (sparse.nz_rows[k] + 1)
                  + " "
                  + (j + 1)
                  + " "
                  + Numbers.format(sparse.nz_values[k])
                  + "\n");
        }
      }
    } else {
      text.write("%%MatrixMarket matrix array real general\n" + size + "\n");
      for (int j = 0; j < matrix.getNumCols(); j++) {
        for (int i = 0; i < matrix.getNumRows(); i++) {
          text.write(Numbers.format(matrix.unsafe_get(i, j)));
          text.write('\n');
        }
      }
    }
    text.flush();
  }
}
