package org.tangentia.spi;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.ejml.data.DMatrix;

/** Reads and writes matrices in one file format. Neither method closes its stream. */
public interface MatrixFormat {
  /**
   * Reads a finite matrix: a {@link org.ejml.data.DMatrixRMaj}, or from a sparse file a {@link
   * org.ejml.data.DMatrixSparseCSC} with sorted indices and no duplicates. A one-dimensional array
   * is a column, and the matrices of a three-dimensional one are stacked.
   *
   * @param name the file's name, for messages
   * @throws InputException that gives the name, the line and the cause
   */
  DMatrix read(InputStream in, String name) throws IOException;

  /**
   * Writes a dense or sparse matrix so that {@link #read} returns every value bit for bit. It is
   * called only if {@link MatrixFormatProvider#writes}.
   */
  void write(DMatrix matrix, OutputStream out) throws IOException;
}
