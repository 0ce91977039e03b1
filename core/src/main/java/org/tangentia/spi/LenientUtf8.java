package org.tangentia.spi;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;

/** Decodes UTF-8, and any byte that is none as Windows-1252, which includes Latin-1. */
final class LenientUtf8 extends Reader {
  private static final Charset LEGACY = Charset.forName("windows-1252");

  private final InputStream in;
  private final CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
  private final CharBuffer chars = CharBuffer.allocate(1 << 16).flip();
  private boolean ended;

  LenientUtf8(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    while (!chars.hasRemaining() && !ended) {
      fill();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(target, offset, count);
    return count == 0 && length > 0 ? -1 : count;
  }

  /** No byte gives more than one character, so the two buffers have one size. */
  private void fill() throws IOException {
    bytes.compact();
    int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < 0;
    bytes.position(bytes.position() + Math.max(0, count)).flip();
    chars.clear();
    while (decoder.decode(bytes, chars, ended).isError()) {
      chars.put(new String(new byte[] {bytes.get()}, LEGACY));
    }
    chars.flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
