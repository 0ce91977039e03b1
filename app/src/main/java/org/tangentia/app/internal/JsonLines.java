package org.tangentia.app.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Supplier;

/** Splits a stream into lines, with bounded memory, and skips those that are blank. */
final class JsonLines {
  /** A line may take this share of the heap, since its numbers become objects. */
  private static final int SHARE_OF_HEAP = 256;

  private final long longest = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / SHARE_OF_HEAP);
  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int filled;

  JsonLines(InputStream in) {
    this.in = in;
  }

  /** Returns the next line as soon as it has ended. Whichever thread asks for it parses it. */
  Optional<Supplier<BatchLine>> next() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    boolean isBlank = true;
    while (fill()) {
      int start = position;
      for (; position < filled && buffer[position] != '\n'; position++) {
        isBlank &= buffer[position] == ' ' || buffer[position] == '\t' || buffer[position] == '\r';
      }
      if (line.size() <= longest) {
        line.write(buffer, start, position - start);
      }
      if (position < filled) {
        position++;
        if (!isBlank) {
          break;
        }
        line.reset();
      }
    }
    if (isBlank) {
      return Optional.empty();
    }
    byte[] bytes = line.toByteArray();
    return Optional.of(
        () ->
            bytes.length <= longest
                ? BatchLine.parse(bytes)
                : BatchLine.parse(bytes)
                    .refused(
                        "the line has more than "
                            + longest
                            + " bytes; put large matrices in files, or raise -Xmx"));
  }

  /** Returns whether a byte is left. */
  private boolean fill() throws IOException {
    if (filled >= 0 && position == filled) {
      filled = in.read(buffer);
      position = 0;
    }
    return filled >= 0;
  }
}
