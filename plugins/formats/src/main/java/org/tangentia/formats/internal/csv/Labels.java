package org.tangentia.formats.internal.csv;

import java.util.List;
import java.util.regex.Pattern;
import org.tangentia.formats.internal.text.NumberParser;

/**
 * Recognizes the cells that are labels and not numbers: names, dates, and the headings of an index
 * or a total.
 */
public final class Labels {
  private static final Pattern NAME = Pattern.compile("(?s)[^\\p{N}\\p{L}]*+\\p{L}.*|\\P{N}+");

  private static final Pattern DATE =
      Pattern.compile("\\d{1,4}([-/.])\\d{1,2}\\1\\d{1,4}([ T].*)?");

  /**
   * Usual headings of row labels. pandas calls a nameless first column "Unnamed: 0", and readr
   * "...1".
   */
  private static final Pattern INDEX_NAME =
      Pattern.compile("(?i)id|index|row|unnamed: 0|\\.\\.\\.1");

  private Labels() {}

  /**
   * Whether a cell is a name: text with no digit, or with a letter before its first digit. "1.5x"
   * and "$5" count as damaged numbers, and "NA" as a missing one.
   */
  public static boolean isName(String cell) {
    return NAME.matcher(cell).matches() && !NumberParser.isMissing(cell);
  }

  /** Whether this heading, which may be empty, marks a column of row labels. */
  public static boolean headsAnIndex(String heading) {
    return heading.isEmpty() || isIndexName(heading);
  }

  /** Whether a row label means "total" in one of several European languages. */
  static boolean isTotal(String label) {
    return label.matches("(?i)(grand )?(totals?|totale|totaal|sum|summe|suma|somme|gesamt|all):?");
  }

  /** Whether every cell of a column is a name or a date. */
  public static boolean areLabels(List<Row> rows, int column) {
    return rows.stream()
        .map(row -> row.cell(column))
        .allMatch(cell -> isName(cell) || DATE.matcher(cell).matches());
  }

  static boolean isIndexName(String heading) {
    return INDEX_NAME.matcher(heading).matches();
  }
}
