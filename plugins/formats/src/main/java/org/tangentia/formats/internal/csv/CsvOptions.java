package org.tangentia.formats.internal.csv;

import java.util.List;
import java.util.Optional;

/** The settings of a CSV file. One that is absent is detected from the file. */
public record CsvOptions(
    Optional<Delimiter> delimiter,
    Optional<Character> decimalMark,
    Optional<Boolean> header,
    Optional<Boolean> index,
    int skipLines,
    Optional<List<String>> columns) {
  /** Detects everything, and reads all columns. */
  public static final CsvOptions DETECT_ALL =
      new CsvOptions(
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          0,
          Optional.empty());

  boolean decimalComma() {
    return decimalMark.orElse('.') == ',';
  }
}
