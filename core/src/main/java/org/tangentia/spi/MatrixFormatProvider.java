package org.tangentia.spi;

import java.util.List;

/**
 * Provides a {@link MatrixFormat}. Its settings go beside the file: {@code matrix { file = …, … }}.
 */
public abstract class MatrixFormatProvider extends Provider<MatrixFormat> {
  private final List<String> extensions;

  /** Declares the plugin with its {@link #extensions}, as {@link Provider} describes. */
  protected MatrixFormatProvider(
      String name, String summary, List<String> extensions, Setting<?>... settings) {
    super(name, summary, List.of(settings));
    this.extensions = List.copyOf(extensions);
  }

  /**
   * The file name extensions that choose this format: lower case, with no dot. Among formats that
   * share one, the highest {@link #preference} reads.
   */
  public final List<String> extensions() {
    return extensions;
  }

  /**
   * Whether a file that begins with these bytes, at most 64 KiB of them, is surely in this format.
   * The format then reads it, unless the extension belongs to an outside format.
   */
  public boolean recognizes(byte[] start) {
    return false;
  }

  /** Whether the format can write. If not, an output in it is refused before the solve. */
  public boolean writes() {
    return true;
  }

  /**
   * Whether the format can write one key of {@code output}, such as {@code poses}. A format that
   * holds only one kind of answer overrides this.
   */
  public boolean writes(String output) {
    return writes();
  }
}
