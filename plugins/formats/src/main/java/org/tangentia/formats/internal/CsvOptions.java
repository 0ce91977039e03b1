package org.tangentia.formats.internal;

import java.util.List;
import java.util.Optional;

/** What the user said about a table. What is absent is detected. */
record CsvOptions(
    Optional<Delimiter> delimiter,
    Optional<Character> decimalMark,
    Optional<Boolean> header,
    Optional<Boolean> index,
    int skipLines,
    Optional<List<String>> columns) {
  boolean decimalComma() {
    return decimalMark.orElse('.') == ',';
  }

  /** Shows how a setting is written beside the file, for messages. */
  static String example(Source source, String setting) {
    String file = source.name().replace('\\', '/');
    return "{ file = \"" + file + "\", " + setting + " }";
  }
}
