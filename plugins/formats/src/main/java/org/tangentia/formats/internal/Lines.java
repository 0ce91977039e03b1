package org.tangentia.formats.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.MatrixFormat;

/** Steps through the lines of a text and the words of each line, within one reused buffer. */
final class Lines {
  private static final int BLOCK = 1 << 17;

  private final Reader reader;
  private final Numbers numbers = new Numbers();
  private final Deque<char[]> spare = new ArrayDeque<>();
  private char[] buffer;
  private int first;
  private boolean whole;
  private int filled;
  private int next;
  private boolean afterReturn;
  private int number;
  private int start;
  private int end;
  private int wordStart;
  private int wordEnd;

  Lines(InputStream in) throws IOException {
    reader = MatrixFormat.text(in);
    buffer = new char[1 << 14];
  }

  private Lines(char[] block, int from, int to, int linesBefore) {
    reader = Reader.nullReader();
    buffer = block;
    first = from;
    next = from;
    filled = to;
    number = linesBefore;
    whole = true;
  }

  /** Takes many whole lines from the text, numbered from 1, or returns null at its end. */
  @Nullable Lines nextBlock() throws IOException {
    skipLineFeed();
    int cut = 0;
    for (boolean more = true; more && cut == 0; ) {
      if (buffer.length < BLOCK) {
        buffer = Arrays.copyOf(buffer, BLOCK);
      }
      int searched = filled - next;
      do {
        more = fill();
      } while (more && filled < buffer.length);
      cut = filled;
      while (more && cut > 0 && buffer[cut - 1] != '\n' && buffer[cut - 1] != '\r') {
        cut = cut > searched ? cut - 1 : 0;
      }
    }
    Lines block = new Lines(buffer, next, cut, 0);
    afterReturn = cut > 0 && buffer[cut - 1] == '\r';
    char[] rest =
        spare.isEmpty() || filled - cut > BLOCK
            ? new char[Math.max(BLOCK, filled - cut)]
            : spare.pop();
    System.arraycopy(buffer, cut, rest, 0, filled - cut);
    buffer = rest;
    filled -= cut;
    next = 0;
    return block.first < cut ? block : null;
  }

  /** Takes back the memory of a block that is done with. */
  void recycle(Lines block) {
    spare.push(block.buffer);
  }

  /** Returns a block from its start, after so many earlier lines. */
  Lines again(int linesBefore) {
    return new Lines(buffer, first, filled, linesBefore);
  }

  /** Estimates a block's lines, from those at its start. */
  int estimatedCount() {
    int sample = Math.min(filled - first, 1 << 12);
    int ends = 1;
    for (int i = first; i < first + sample; i++) {
      ends += buffer[i] == '\n' ? 1 : 0;
    }
    return (int) (1.05 * ends * (filled - first) / sample);
  }

  private void skipLineFeed() throws IOException {
    if (afterReturn && (next < filled || fill()) && buffer[next] == '\n') {
      next++;
    }
    afterReturn = false;
  }

  /** Spaces, no-break and zero-width ones too, tabs, a stray byte-order mark and DOS's end mark. */
  static boolean isBlank(char c) {
    if (c < 0x80) {
      return c <= ' ' && (c == ' ' || c == '\t' || c == '\f' || c == 0x1a);
    }
    return Character.isSpaceChar(c) || c == 0x200b || c == 0xfeff;
  }

  /** Moves to the next line, and returns whether there is one. LF, CR and CRLF end a line. */
  boolean nextLine() throws IOException {
    skipLineFeed();
    int length = 0;
    boolean ended;
    do {
      int i = next + length;
      while (i < filled && (buffer[i] > '\r' || (buffer[i] != '\n' && buffer[i] != '\r'))) {
        i++;
      }
      length = i - next;
      ended = i < filled;
    } while (!ended && fill());
    start = next;
    end = start + length;
    wordEnd = start;
    afterReturn = ended && buffer[end] == '\r';
    next = ended ? end + 1 : end;
    if (!ended && length == 0) {
      return false;
    }
    number++;
    return true;
  }

  /** The number of the current line, from 1. At the end it is that of the last line. */
  int number() {
    return Math.max(number, 1);
  }

  String text() {
    return new String(buffer, start, end - start);
  }

  /** Moves to the next word of this line, and returns whether there is one. */
  boolean nextWord() {
    int i = wordEnd;
    while (i < end && isBlank(buffer[i])) {
      i++;
    }
    wordStart = i;
    while (i < end && !isBlank(buffer[i])) {
      i++;
    }
    wordEnd = i;
    return wordEnd > wordStart;
  }

  boolean wordStartsWith(char c) {
    return buffer[wordStart] == c;
  }

  String word() {
    return new String(buffer, wordStart, wordEnd - wordStart);
  }

  /** The current word as a number, or NaN. */
  double value() {
    return numbers.parse(buffer, wordStart, wordEnd, '.');
  }

  /** Keeps what is unread and reads more. Returns false at the end of the text. */
  private boolean fill() throws IOException {
    if (whole) {
      return false;
    }
    if (next > 0) {
      System.arraycopy(buffer, next, buffer, 0, filled - next);
      filled -= next;
      next = 0;
    } else if (filled == buffer.length) {
      buffer = Arrays.copyOf(buffer, (int) Math.min(2L * filled, Integer.MAX_VALUE));
    }
    int count = reader.read(buffer, filled, buffer.length - filled);
    filled += Math.max(count, 0);
    return count > 0;
  }
}
