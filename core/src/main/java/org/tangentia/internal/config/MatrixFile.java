package org.tangentia.internal.config;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.ejml.data.DMatrix;
import org.tangentia.spi.MatrixFormat;

/** An output file, with the format that writes it. */
public record MatrixFile(Path path, MatrixFormat format) {
  static boolean isCompressed(Path path) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
  }

  /** Writes a matrix, and leaves the stream open. */
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    if (isCompressed(path)) {
      GZIPOutputStream compressed = new GZIPOutputStream(out, 1 << 16);
      format.write(matrix, compressed);
      compressed.finish();
    } else {
      format.write(matrix, out);
    }
  }
}
