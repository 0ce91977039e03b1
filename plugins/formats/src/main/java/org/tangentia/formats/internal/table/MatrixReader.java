package org.tangentia.formats.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Messages;
import org.tangentia.spi.Columns;
import org.tangentia.spi.LabelledMatrix;
import org.tangentia.spi.Shape;

/**
 * Turns a table into a matrix. It detects the header, the row labels and the decimal mark, and
 * reports in a note what it read and skipped.
 */
final class MatrixReader {
  private final Table table;
  private final TableOptions options;
  private final InputSource source;

  private final List<String> warnings = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  /** Descriptions of the columns and rows that were not read, for the note. */
  private final List<String> omitted = new ArrayList<>();

  MatrixReader(Table table, TableOptions options, InputSource source) {
    this.table =
        (options.header().isEmpty() ? table.withoutTitles().withoutCounts() : table)
            .withoutTotals(warnings);
    this.options = options;
    this.source = source;
  }

  DMatrixRMaj read(Consumer<String> notes) {
    List<Row> rows = table.rows();
    LabelDetector labels = new LabelDetector(table, source, warnings);
    boolean header = options.header().orElseGet(() -> labels.hasHeader(options.index()));
    List<Row> body = rows.subList(header ? 1 : 0, rows.size());
    if (body.isEmpty()) {
      throw source.error(rows.get(0).line(), "the file has a header but no rows of numbers");
    }

    boolean columnsAreChosen = options.columns().isPresent();
    boolean index =
        options.index().orElseGet(() -> labels.hasIndex(header, body, columnsAreChosen));
    int first = index ? 1 : 0;
    // A cell that is not chosen may be empty, also at the end of its row.
    boolean sameCellCount =
        columnsAreChosen && rows.stream().allMatch(row -> row.cells() == rows.get(0).cells());
    int width = sameCellCount ? rows.get(0).cells() : commonWidth(body, first);
    if (header && !sameCellCount) {
      checkHeaderWidth(body.get(0), width, first);
    } else if (table.delimiter() == Delimiter.COMMA
        && !header
        && !index
        && options.delimiter().isEmpty()
        && options.decimalMark().isEmpty()) {
      DecimalMark.checkTwoColumns(body, source, warnings);
    }
    char mark =
        options
            .decimalMark()
            .orElseGet(() -> DecimalMark.detect(body, first, table.delimiter(), source));
    int[] chosen = chooseColumns(header, body, first, width);
    DMatrixRMaj matrix = cells().parse(body, chosen, mark);
    notes.accept(describe(matrix, header, index, mark));
    return names.size() < width
        ? matrix
        : new LabelledMatrix(matrix, Arrays.stream(chosen).mapToObj(names::get).toList(), Map.of());
  }

  private NumberCells cells() {
    return new NumberCells(
        table, options, source, options.columns().isPresent() ? names : List.of());
  }

  /**
   * Returns the columns to read: those of the setting {@code columns}, or else all that hold
   * numbers. The setting counts all columns of the file, including that of the row labels.
   */
  private int[] chooseColumns(boolean header, List<Row> body, int first, int width) {
    Row top = table.rows().get(0);
    names.addAll(header ? top.from(0).toList() : List.of());
    if (first == 1 && header && top.cells() == width - 1) {
      names.add(0, "");
    }
    if (options.columns().isEmpty()) {
      int[] numeric =
          IntStream.range(first, width)
              .filter(
                  j ->
                      body.size() == 1
                          || (j == 0 && options.index().isPresent())
                          || !(Labels.areLabels(body, j) || isUnused(body, j, header)))
              .toArray();
      if (numeric.length > 0 && numeric.length < width - first) {
        omitted.add(
            "the text in column "
                + IntStream.range(first, width)
                    .filter(j -> Arrays.binarySearch(numeric, j) < 0)
                    .mapToObj(j -> "" + (j + 1))
                    .collect(Collectors.joining(", ")));
      }
      return numeric.length > 0 ? numeric : IntStream.range(first, width).toArray();
    }
    int[] chosen =
        Columns.choose(
            options.columns().get(), names, width, cause -> source.error(top.line(), cause));
    if (Arrays.stream(chosen).anyMatch(column -> column < first)) {
      throw source.error(top.line(), "column 1 holds row labels, so the data begin in column 2");
    }
    return chosen;
  }

  /** Whether a column is empty. Between tabs and with no header, that may be alignment instead. */
  private boolean isUnused(List<Row> body, int column, boolean header) {
    return (header || table.delimiter() != Delimiter.TAB || options.delimiter().isPresent())
        && body.stream().allMatch(row -> row.cell(column).isEmpty());
  }

  /**
   * Returns the width that all rows share, or refuses the first row that differs. A row may end in
   * empty cells.
   */
  private int commonWidth(List<Row> body, int first) {
    Row reference = body.get(0);
    for (Row row : body) {
      if (row.width() > reference.width() && reference.cells() >= row.width()) {
        reference = row;
      } else if (row.width() > reference.width() || row.cells() < reference.width()) {
        throw source.error(
            row.line(),
            "the row has "
                + Messages.count(row.width(), "cell")
                + ", but line "
                + reference.line()
                + " has "
                + reference.width()
                + raggedHint(row, reference));
      }
    }
    if (reference.width() <= first) {
      throw cells().missing(reference, first);
    }
    return reference.width();
  }

  private String raggedHint(Row row, Row reference) {
    if (table.delimiter() == Delimiter.COMMA && Math.max(row.width(), reference.width()) == 2) {
      return "; if commas are decimal marks, write " + source.withSetting("decimal = comma");
    }
    if (table.rows().size() > 2
        && row.line() == table.rows().get(1).line()
        && row.width() == table.rows().get(2).width()) {
      return "; to skip line "
          + reference.line()
          + ", write "
          + source.withSetting("skip-lines = " + reference.line());
    }
    return " (cells split at " + table.delimiter().plural + ")";
  }

  /**
   * Refuses a header whose width does not fit the rows, which suggests a wrong delimiter. It is
   * accepted if the user set {@code header = true}.
   */
  private void checkHeaderWidth(Row row, int width, int first) {
    Row header = table.rows().get(0);
    if (header.width() == width || header.width() == width - first) {
      return;
    }
    if (header.width() > width && row.cells() >= header.width()) {
      if (table.rows().size() == 2) {
        throw cells().missing(row, width);
      }
      omitted.add("the empty cells from column " + (width + 1) + " on");
      return;
    }
    if (options.header().isEmpty()) {
      throw source.error(
          header.line(),
          "the header has "
              + Messages.count(header.width(), "cell")
              + " and the next row "
              + row.width()
              + " (cells split at "
              + table.delimiter().plural
              + "); to skip it all the same, write "
              + source.withSetting("header = true")
              + (table.delimiter() == Delimiter.COMMA && header.width() < row.width()
                  ? "; if commas are decimal marks, decimal = comma"
                  : ""));
    }
  }

  private String describe(DMatrixRMaj matrix, boolean header, boolean index, char mark) {
    List<String> skipped = new ArrayList<>(table.skipped());
    if (header) {
      skipped.add("the header in line " + table.rows().get(0).line());
    }
    if (index) {
      skipped.add("the row labels in column 1");
    }
    skipped.addAll(omitted);
    if (table.rows().stream().allMatch(row -> row.cells() > row.width())) {
      skipped.add("trailing separators");
    }

    StringJoiner note = new StringJoiner("; ");
    note.add(
        source.name()
            + ": read "
            + Shape.of(matrix)
            + " numbers"
            + (matrix.numCols > 1 || index ? " " + table.origin() : "")
            + (mark == ',' ? ", with decimal commas" : ""));
    if (!skipped.isEmpty()) {
      note.add("skipped " + String.join(", ", skipped));
    }
    warnings.forEach(note::add);
    return note.toString();
  }
}
