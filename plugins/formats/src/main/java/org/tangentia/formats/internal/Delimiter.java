package org.tangentia.formats.internal;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** What separates the cells of a table's rows. */
enum Delimiter {
  COMMA(',', "commas"),
  SEMICOLON(';', "semicolons"),
  TAB('\t', "tabs"),
  WHITESPACE(' ', "whitespace");

  private static final int SAMPLE_ROWS = 20;
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final Pattern WORD = Pattern.compile("[\\p{L}&&[^eEdD]]");
  private static final Pattern SPACED_DECIMAL_COMMA =
      Pattern.compile("\\d,\\d+([eE][-+]?\\d+)? +[-+\u2212]?\\d");
  private static final Pattern PADDED_COMMA = Pattern.compile(",\\s");

  final char symbol;
  final String plural;

  Delimiter(char symbol, String plural) {
    this.symbol = symbol;
    this.plural = plural;
  }

  /**
   * Chooses from the first rows. A comma gives way to the others because it may be a decimal mark.
   * Rows with words at the top have no say, as a title or a name may hold any character.
   */
  static Delimiter detect(List<String> rows, boolean decimalComma) {
    int first = 0;
    while (first < Math.min(Table.MOST_TITLES, rows.size() - 1)
        && WORD.matcher(rows.get(first)).find()) {
      first++;
    }
    List<String> sample =
        rows.stream()
            .skip(first)
            .limit(SAMPLE_ROWS)
            .map(row -> QUOTED.matcher(row).replaceAll("q").strip())
            .toList();
    if (any(sample, row -> row.contains(";"))) {
      return SEMICOLON;
    }
    boolean padded = any(sample, row -> PADDED_COMMA.matcher(row).find());
    if (!padded && any(sample, row -> row.contains("\t"))) {
      return TAB;
    }
    boolean spaced = !padded && any(sample, row -> SPACED_DECIMAL_COMMA.matcher(row).find());
    if (!spaced && any(sample, row -> row.contains(decimalComma ? "q," : ","))) {
      return COMMA;
    }
    // Splitting one column at tabs keeps a name with spaces in one piece.
    return any(sample, row -> row.chars().anyMatch(c -> Lines.isBlank((char) c)))
        ? WHITESPACE
        : TAB;
  }

  private static boolean any(List<String> rows, Predicate<String> test) {
    return rows.stream().anyMatch(test);
  }
}
