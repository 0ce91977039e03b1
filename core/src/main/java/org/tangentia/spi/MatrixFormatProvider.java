package org.tangentia.spi;

import java.util.List;

/** Provides a file format. Its settings go beside the file: {@code matrix { file = …, … }}. */
public interface MatrixFormatProvider extends Provider<MatrixFormat> {
  /**
   * The file name extensions that choose this format: lower case, with no dot. Among formats that
   * share one, the highest {@link #preference} reads.
   */
  List<String> extensions();

  /** Whether the format can write. If not, an output in it is refused before the solve. */
  default boolean writes() {
    return true;
  }
}
