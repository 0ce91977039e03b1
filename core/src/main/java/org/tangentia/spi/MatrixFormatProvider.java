package org.tangentia.spi;

import java.util.List;

/** Provides a file format. Its settings go beside the file: {@code matrix { file = …, … }}. */
public interface MatrixFormatProvider extends Provider<MatrixFormat> {
  /** The file name extensions that choose this format: lower case, with no dot. */
  List<String> extensions();
}
