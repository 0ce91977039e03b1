package org.tangentia.spi;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** The decoding behind {@link MatrixFormat#text}. */
final class TextInput {
  private TextInput() {}

  static BufferedReader open(InputStream stream) throws IOException {
    InputStream in = new BufferedInputStream(stream);
    in.mark(2);
    int first = in.read();
    int second = in.read();
    in.reset();
    Charset charset = StandardCharsets.UTF_8;
    if ((first == 0xFF && second == 0xFE) || (first > 0 && second == 0)) {
      charset = StandardCharsets.UTF_16LE;
    } else if ((first == 0xFE && second == 0xFF) || (first == 0 && second > 0)) {
      charset = StandardCharsets.UTF_16BE;
    }
    BufferedReader reader =
        new BufferedReader(
            charset.equals(StandardCharsets.UTF_8)
                ? new LenientUtf8(in)
                : new InputStreamReader(in, charset));
    reader.mark(1);
    if (reader.read() != 0xFEFF) {
      reader.reset();
    }
    return reader;
  }
}
