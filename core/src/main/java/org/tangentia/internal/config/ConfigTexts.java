package org.tangentia.internal.config;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.tangentia.spi.InputException;
import org.tangentia.spi.MatrixFormat;

/**
 * Reads the text of configuration files. A pipe can be read only once, so its text is kept. The
 * builders of a Guice injector share one instance if the injector binds it.
 */
public final class ConfigTexts {
  /** This is far above any real configuration, and catches a data file that is given by mistake. */
  private static final int MAX_BYTES = 1 << 22;

  private final Map<Path, String> pipes = new HashMap<>();

  /** Returns the text of a file, with each line ended by a line feed. */
  synchronized String read(Path file) {
    return Files.isRegularFile(file) && !UserPaths.isDescriptor(file)
        ? decode(file)
        : pipes.computeIfAbsent(file, ConfigTexts::decode);
  }

  private static String decode(Path file) {
    try {
      byte[] bytes = bytes(file);
      if (bytes.length > MAX_BYTES) {
        throw new InputException(
            "%s: a configuration may have files of %s MiB each; put large data in a matrix file"
                .formatted(file, MAX_BYTES >> 20));
      }
      StringWriter text = new StringWriter();
      MatrixFormat.text(new ByteArrayInputStream(bytes)).transferTo(text);
      return text.toString().replaceAll("\r\n?", "\n");
    } catch (IOException e) {
      throw new InputException("cannot read " + file + ": " + FileErrors.reason(e), e);
    }
  }

  private static byte[] bytes(Path file) throws IOException {
    if (file.equals(Path.of("/dev/stdin"))) {
      // Standard input cannot be opened by its name if it is a socket, or another user's pipe.
      return head(new FileInputStream(FileDescriptor.in));
    }
    try (InputStream in = Files.newInputStream(file)) {
      return head(in);
    }
  }

  /** Reads into a buffer, since the other bulk methods of some streams seek, and a pipe cannot. */
  private static byte[] head(InputStream in) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 13];
    int count;
    while (bytes.size() <= MAX_BYTES && (count = in.read(buffer)) >= 0) {
      bytes.write(buffer, 0, count);
    }
    return bytes.toByteArray();
  }
}
