package org.tangentia.formats.internal.table;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Messages;
import org.tangentia.formats.internal.text.NumberParser;
import org.tangentia.spi.InputException;

/**
 * Decides whether a table's first row and first column are labels or data. Labels are dropped only
 * on evidence; where both readings are likely, the error names the setting that decides.
 */
final class LabelDetector {

  private final List<Row> rows;
  private final Row top;
  private final InputSource source;
  private final NumberParser numbers = new NumberParser();
  private final List<String> warnings;

  /** Adds to {@code warnings} a sentence for each decision that the user should check. */
  LabelDetector(Table table, InputSource source, List<String> warnings) {
    this.rows = table.rows();
    this.top = rows.get(0);
    this.source = source;
    this.warnings = warnings;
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
      // pandas numbers the columns from 0, and leaves the corner empty.
      // Its rows may have any numbers.
      if (Labels.areLabels(below, 0)
          || (countsUp(top.from(1), 0)
              && (first == 1 || below.stream().allMatch(row -> row.cell(0).matches("\\d+"))))) {
        return true;
      }
      throw source.error(
          top.line(),
          "cell 1 is empty; if this row and the first column hold labels, write "
              + source.withSetting("header = true, index = true"));
    }
    Optional<String> text =
        top.from(first)
            .filter(c -> !numbers.isNumberIgnoringMarks(c) && !NumberParser.isMissing(c))
            .findFirst();
    if (text.isPresent() && below.get(0).from(first).allMatch(numbers::isNumber)) {
      throw source.error(
          top.line(),
          Messages.quote(text.get())
              + " is not a number, but the row does not read as names either; to skip the row, write "
              + source.withSetting("header = true"));
    }
    if (first == 0
        && top.width() > 1
        && Labels.areLabels(rows, 0)
        && top.from(1).allMatch(cell -> cell.matches("\\d+"))) {
      throw ambiguous(
          "the first row has a label and numbers, so it may be a header or data", "header");
    }
    if (top.width() > first && countsUp(top.from(first), 0)) {
      checkNumberedColumns(below, first);
    }
    return false;
  }

  /**
   * Handles a first row 0, 1, …, which may be pandas' default header or the first row of a square
   * matrix, such as one of distances. It is kept as data with a warning, or refused as ambiguous.
   */
  private void checkNumberedColumns(List<Row> below, int first) {
    int columns = top.width() - first;
    boolean floats = areFloats(below, first);
    if (columns > 1 && (floats || rows.size() != columns)) {
      throw ambiguous(
          "the first row counts 0, 1, ..., so it may be column numbers or data", "header");
    }
    if (columns > 1 || floats) {
      warnings.add("the first row is taken as data (if it numbers the columns, set header = true)");
    }
  }

  /** Whether the first column of {@code body}, the rows below any header, holds row labels. */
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
      if (shortHeader && !Labels.areLabels(body, 0)) {
        throw source.error(
            top.line(),
            "the header has "
                + Messages.count(top.width(), "cell")
                + " and the next row "
                + firstRow.width()
                + "; if rows start with a label, write "
                + source.withSetting("index = true")
                + "; if this line is a title, skip-lines = "
                + top.line()
                + "; if commas are decimal marks, decimal = comma");
      }
    }
    if (Labels.areLabels(body, 0)) {
      return true;
    }
    if (columnsAreChosen) {
      return false;
    }
    if (header && Labels.isIndexName(top.cell(0))) {
      throw ambiguous(
          "the first column is named "
              + Messages.quote(top.cell(0))
              + ", so it may be row labels or data",
          "index");
    }
    if ((body.size() > 1 && countsRows(body, 0)) || (body.size() > 2 && countsRows(body, 1))) {
      if (!header && (areFloats(body, 1) || body.stream().allMatch(Row::hasQuotedLabel))) {
        throw ambiguous(
            "the first column counts the rows, so it may be row numbers or data", "index");
      }
      if (header || body.size() != firstRow.width()) {
        warnings.add(
            "the first column is taken as data (if it numbers the rows, set index = true)");
      }
    }
    return false;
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
    return countsUp(rows.stream().map(row -> row.cell(0)), start);
  }

  /**
   * Whether the cells count up from {@code start} in bare digits. Files that this plugin writes
   * have "0.0" and "1.0", and so are never taken for labels.
   */
  private static boolean countsUp(Stream<String> cells, int start) {
    Iterator<String> each = cells.iterator();
    for (int expected = start; each.hasNext(); expected++) {
      if (!each.next().equals(Integer.toString(expected))) {
        return false;
      }
    }
    return true;
  }

  /** Returns the error for labels that may be data, which names the setting that decides. */
  private InputException ambiguous(String cause, String key) {
    return source.error(
        top.line(),
        cause
            + "; write "
            + source.withSetting(key + " = true")
            + " to skip it, or "
            + key
            + " = false to keep it");
  }
}
