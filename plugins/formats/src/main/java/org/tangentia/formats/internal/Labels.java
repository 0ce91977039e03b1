package org.tangentia.formats.internal;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tangentia.spi.InputException;

/**
 * Decides whether a table's first row and first column are labels or data. Labels are dropped only
 * on evidence; where both readings are likely, the error names the setting that decides.
 */
final class Labels {
  private static final Pattern NAME = Pattern.compile("(?s)[^\\p{N}\\p{L}]*+\\p{L}.*|\\P{N}+");
  private static final Pattern DATE =
      Pattern.compile("\\d{1,4}([-/.])\\d{1,2}\\1\\d{1,4}([ T].*)?");
  private static final Pattern INDEX_NAME =
      Pattern.compile("(?i)id|index|row|unnamed: 0|\\.\\.\\.1");

  private final List<Row> rows;
  private final Row top;
  private final Source source;
  private final Numbers numbers = new Numbers();
  private final List<String> doubts;

  /** Adds to {@code doubts} the less likely readings that the user should hear of. */
  Labels(Table table, Source source, List<String> doubts) {
    this.rows = table.rows();
    this.top = rows.get(0);
    this.source = source;
    this.doubts = doubts;
  }

  /** Whether the first row is a header, given what the user said of the first column. */
  boolean hasHeader(Optional<Boolean> index) {
    int first = index.orElse(false) ? 1 : 0;
    List<Row> below = rows.subList(1, rows.size());
    if (top.from(first).noneMatch(numbers::isNumber) && top.from(first).anyMatch(Labels::isName)) {
      return true;
    }
    if (below.isEmpty()) {
      return false;
    }
    if (top.cell(0).isEmpty() && !below.get(0).cell(0).isEmpty() && index.orElse(true)) {
      // pandas numbers both rows and columns from 0, and leaves the corner empty.
      if (areLabels(below) || (counts(top.from(1), 0) && (first == 1 || countsRows(below, 0)))) {
        return true;
      }
      throw source.error(
          top.line(),
          "cell 1 is empty; if this row and the first column hold labels, write "
              + CsvOptions.example(source, "header = true, index = true"));
    }
    Optional<String> text =
        top.from(first)
            .filter(c -> !numbers.isNumberButForMarks(c) && !Numbers.isMissing(c))
            .findFirst();
    if (text.isPresent() && below.get(0).from(first).allMatch(numbers::isNumber)) {
      throw source.error(
          top.line(),
          Source.quote(text.get())
              + " is not a number, but the row does not read as names either; to skip the row, write "
              + CsvOptions.example(source, "header = true"));
    }
    if (first == 0
        && top.width() > 1
        && areLabels(rows)
        && top.from(1).allMatch(cell -> cell.matches("\\d+"))) {
      throw either(
          "the first row has a label and numbers, so it may be a header or data", "header");
    }
    if (top.width() > first && counts(top.from(first), 0)) {
      doubtNumberedColumns(below, first);
    }
    return false;
  }

  /** A first row 0, 1, … is pandas' default header, and also starts many a square matrix. */
  private void doubtNumberedColumns(List<Row> below, int first) {
    int columns = top.width() - first;
    boolean floats = areFloats(below, first);
    if (columns > 1 && (floats || rows.size() != columns)) {
      throw either("the first row counts 0, 1, ..., so it may be column numbers or data", "header");
    }
    if (columns > 1 || floats) {
      doubts.add("the first row is taken as data (if it numbers the columns, set header = true)");
    }
  }

  /** Whether the first column of {@code body}, the rows below any header, is an index. */
  boolean hasIndex(boolean header, List<Row> body, boolean columnsAreChosen) {
    Row firstRow = body.get(0);
    if (firstRow.width() < 2) {
      return false;
    }
    if (header) {
      // R's write.table has no cell above the row names.
      boolean shortHeader = top.width() == firstRow.width() - 1;
      if (top.cell(0).isEmpty() || (shortHeader && firstRow.hasQuotedLabel())) {
        return true;
      }
      if (shortHeader && !areLabels(body)) {
        throw source.error(
            top.line(),
            "the header has "
                + Source.count(top.width(), "cell")
                + " and the next row "
                + firstRow.width()
                + "; if rows start with a label, write "
                + CsvOptions.example(source, "index = true")
                + "; if this line is a title, skip-lines = "
                + top.line()
                + "; if commas are decimal marks, decimal = comma");
      }
    }
    if (areLabels(body)) {
      return true;
    }
    if (columnsAreChosen) {
      return false;
    }
    if (header && INDEX_NAME.matcher(top.cell(0)).matches()) {
      throw either(
          "the first column is named "
              + Source.quote(top.cell(0))
              + ", so it may be row labels or data",
          "index");
    }
    if ((body.size() > 1 && countsRows(body, 0)) || (body.size() > 2 && countsRows(body, 1))) {
      if (!header && (areFloats(body, 1) || body.stream().allMatch(Row::hasQuotedLabel))) {
        throw either("the first column counts the rows, so it may be row numbers or data", "index");
      }
      if (header || body.size() != firstRow.width()) {
        doubts.add("the first column is taken as data (if it numbers the rows, set index = true)");
      }
    }
    return false;
  }

  /** Text with a letter before its first digit. "1.5x" and "$5" are damaged numbers instead. */
  static boolean isName(String cell) {
    return NAME.matcher(cell).matches() && !Numbers.isMissing(cell);
  }

  static boolean headsAnIndex(String heading) {
    return heading.isEmpty() || INDEX_NAME.matcher(heading).matches();
  }

  static boolean isTotal(String label) {
    return label.matches("(?i)(grand )?(totals?|totale|totaal|sum|summe|suma|somme|gesamt|all):?");
  }

  private static boolean areLabels(List<Row> rows) {
    return areLabels(rows, 0);
  }

  static boolean areLabels(List<Row> rows, int column) {
    return rows.stream()
        .map(row -> row.cell(column))
        .allMatch(cell -> isName(cell) || DATE.matcher(cell).matches());
  }

  /** Whether no cell from this column on is spelled as an integer. */
  private static boolean areFloats(List<Row> rows, int column) {
    return rows.stream()
        .allMatch(
            row ->
                row.from(column)
                    .allMatch(cell -> cell.chars().anyMatch(c -> ".,eE".indexOf(c) >= 0)));
  }

  private static boolean countsRows(List<Row> rows, int start) {
    return counts(rows.stream().map(row -> row.cell(0)), start);
  }

  /** Whether the cells count up in bare digits. The writer's "0.0" and "1.0" never do. */
  private static boolean counts(Stream<String> cells, int start) {
    Iterator<String> each = cells.iterator();
    for (int expected = start; each.hasNext(); expected++) {
      if (!each.next().equals(Integer.toString(expected))) {
        return false;
      }
    }
    return true;
  }

  private InputException either(String cause, String key) {
    return source.error(
        top.line(),
        cause
            + "; write "
            + CsvOptions.example(source, key + " = true")
            + " to skip it, or "
            + key
            + " = false to keep it");
  }
}
