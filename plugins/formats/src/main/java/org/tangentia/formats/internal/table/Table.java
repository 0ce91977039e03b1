package org.tangentia.formats.internal.table;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.text.NumberParser;

/**
 * The rows of a file, split into cells but not yet interpreted. There is at least one.
 *
 * @param skipped what was left out, in words
 * @param origin how the cells were found, as a clause for the note
 * @param isText whether the cells were split at a delimiter, and not stored apart
 */
public record Table(
    List<Row> rows, Delimiter delimiter, List<String> skipped, String origin, boolean isText) {

  /**
   * The most lines of words at the top that may be titles. More are likely to be data with text.
   */
  static final int MAX_TITLE_LINES = 10;

  /** Returns the table of a format that stores its cells apart. The rows get one length. */
  public static Table ofCells(List<Row> rows, String origin) {
    int width = rows.stream().mapToInt(Row::width).max().orElseThrow();
    return new Table(
        rows.stream().map(row -> row.withCells(width)).toList(),
        Delimiter.TAB,
        List.of(),
        origin,
        false);
  }

  /** Interprets the cells as the options say, and gives a note of how. */
  public DMatrixRMaj toMatrix(TableOptions options, InputSource source, Consumer<String> notes) {
    return options.layout() == TableOptions.Layout.MATRIX
        ? new MatrixReader(this, options, source).read(notes)
        : new EntriesReader(this, options, source).read(notes);
  }

  /**
   * Drops the title lines at the top. The last line of words is kept if it is as wide as a header
   * would be.
   */
  Table withoutTitles() {
    NumberParser numbers = new NumberParser();
    int width = rows.get(rows.size() - 1).width();
    int first = 0;
    for (; first < Math.min(MAX_TITLE_LINES, rows.size() - 1); first++) {
      Row row = rows.get(first);
      boolean words = row.from(0).noneMatch(numbers::isNumber);
      boolean sentence =
          delimiter == Delimiter.WHITESPACE
              && Labels.isName(row.cell(0))
              && row.from(1).anyMatch(Labels::isName)
              && row.width() != width;
      if (!(sentence || (words && row.from(0).anyMatch(Labels::isName)))) {
        break;
      }
    }
    // R's header has no cell above the row names.
    boolean header =
        first > 0
            && (rows.get(first - 1).width() == width
                || (rows.get(first - 1).width() == width - 1
                    && (width > 2
                        || rows.get(first).hasQuotedLabel()
                        || (delimiter == Delimiter.COMMA
                            && DecimalMark.mayBeOneNumber(rows.get(first)))))
                || (first == 1 && rows.get(0).width() > 1 && delimiter != Delimiter.WHITESPACE));
    first -= header ? 1 : 0;
    return first == 0 || rows.get(header ? first + 1 : first).from(0).noneMatch(numbers::isNumber)
        ? this
        : without(
            first,
            first == 1
                ? "the title in line " + rows.get(0).line()
                : "the titles up to line " + rows.get(first - 1).line());
  }

  private Table without(int count, String what) {
    return new Table(
        rows.subList(count, rows.size()),
        delimiter,
        Stream.concat(skipped.stream(), Stream.of(what)).toList(),
        origin,
        isText);
  }

  /**
   * Drops a row of totals near the end, with the means and the footnotes below it.
   *
   * @param warnings gets a sentence if a row that is labelled as a total is kept
   */
  public Table withoutTotals(List<String> warnings) {
    int end = TotalRow.find(rows);
    rows.subList(0, end).stream()
        .filter(row -> row.line() != rows.get(0).line() && Labels.isTotal(row.cell(0)))
        .findFirst()
        .ifPresent(
            row ->
                warnings.add(
                    "line "
                        + row.line()
                        + " is taken as data, since it holds no sums of the rows above"));
    String what =
        end == rows.size()
            ? ""
            : (end + 1 == rows.size()
                    ? "the totals in line "
                    : "the totals and the rest from line ")
                + rows.get(end).line();
    return what.isEmpty()
        ? this
        : new Table(
            rows.subList(0, end),
            delimiter,
            Stream.concat(skipped.stream(), Stream.of(what)).toList(),
            origin,
            isText);
  }

  /** Drops a first row such as scikit-learn's "150,4,setosa", which counts the rows below it. */
  Table withoutCounts() {
    Row top = rows.get(0);
    if (!top.cell(0).equals(Integer.toString(rows.size() - 1))
        || !top.cell(1).matches("\\d+")
        || rows.size() < 3
        || IntStream.range(2, top.width())
            .noneMatch(
                j ->
                    Labels.isName(top.cell(j))
                        && new NumberParser().isNumber(rows.get(1).cell(j)))) {
      return this;
    }
    return without(1, "the counts in line " + top.line());
  }
}
