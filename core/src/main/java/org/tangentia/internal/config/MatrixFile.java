package org.tangentia.internal.config;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.ejml.data.DMatrix;
import org.tangentia.spi.MatrixFormat;

/** A file with the format that reads and writes it. */
public record MatrixFile(Path path, MatrixFormat format) {
  static boolean isCompressed(Path path) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
  }

  /** Gzip is recognized by its first bytes, since downloads often gain or lose the extension. */
  DMatrix read() throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path), 1 << 16)) {
      in.mark(2);
      boolean compressed = in.read() == 0x1f && in.read() == 0x8b;
      in.reset();
      try (InputStream content =
          compressed ? MatrixFormat.bounded(new GZIPInputStream(in, 1 << 16)) : in) {
        return format.read(content, path.toString());
      } catch (EOFException | ZipException e) {
        throw new IOException("the compressed data is damaged or cut short", e);
      }
    }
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
