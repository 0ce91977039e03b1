package org.tangentia.formats.internal.csv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Messages;
import org.tangentia.formats.internal.text.LineScanner;
import org.tangentia.formats.internal.text.NumberParser;
import org.tangentia.spi.Columns;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * Turns a table into a matrix. It detects the header, the row labels and the decimal mark, and
 * reports in a note what it read and skipped.
 */
final class CsvReader {
  /** Enough cells to outweigh the cost of a parallel task. */
  private static final int CELLS_PER_TASK = 1 << 15;

  /**
   * How near a total must be to its column's sum, relatively. Printed figures are often rounded.
   */
  private static final double TOTAL_TOLERANCE = 1e-2;

  private final Table table;
  private final CsvOptions options;
  private final InputSource source;
  private final NumberParser numbers = new NumberParser();
  private final List<String> warnings = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  /** Descriptions of the columns and rows that were not read, for the note. */
  private final List<String> omitted = new ArrayList<>();

  CsvReader(Table table, CsvOptions options, InputSource source) {
    this.table = options.header().isEmpty() ? table.withoutTitles().withoutCounts() : table;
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
      checkHeaderWidth(body.get(0), first);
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
    DMatrixRMaj matrix = parse(body, chosen, mark);
    matrix = index ? withoutTotals(matrix, body.get(body.size() - 1)) : matrix;
    notes.accept(describe(matrix, header, index, mark));
    return matrix;
  }

  /**
   * Returns the columns to read: those of the setting {@code columns}, or else all that hold
   * numbers. The setting counts all columns of the file, including that of the row labels.
   */
  private int[] chooseColumns(boolean header, List<Row> body, int first, int width) {
    if (options.columns().isEmpty()) {
      int[] numeric =
          IntStream.range(first, width)
              .filter(
                  j ->
                      body.size() == 1
                          || (j == 0 && options.index().isPresent())
                          || !Labels.areLabels(body, j))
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
    Row top = table.rows().get(0);
    names.addAll(header ? top.from(0).toList() : List.of());
    if (first == 1 && header && top.cells() == width - 1) {
      names.add(0, "");
    }
    int[] chosen =
        Columns.choose(
            options.columns().get(), names, width, cause -> source.error(top.line(), cause));
    if (Arrays.stream(chosen).anyMatch(column -> column < first)) {
      throw source.error(top.line(), "column 1 holds row labels, so the data begin in column 2");
    }
    return chosen;
  }

  /** Returns the width that all rows share, or refuses the first row that differs. */
  private int commonWidth(List<Row> body, int first) {
    Row reference = body.get(0);
    for (Row row : body) {
      if (row.width() != reference.width()) {
        Row shorter = row.width() < reference.width() ? row : reference;
        if (shorter.cells() >= Math.max(row.width(), reference.width())) {
          throw emptyCell(shorter, shorter.width());
        }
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
      throw emptyCell(reference, first);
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
  private void checkHeaderWidth(Row row, int first) {
    Row header = table.rows().get(0);
    if (header.width() == row.width() || header.width() == row.width() - first) {
      return;
    }
    if (header.width() > row.width() && row.cells() >= header.width()) {
      throw emptyCell(row, row.width());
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

  private DMatrixRMaj parse(List<Row> body, int[] chosen, char mark) {
    int columns = chosen.length;
    double size = (double) body.size() * columns;
    source.requireMemory(
        body.get(0).line(),
        "a dense " + body.size() + " x " + columns + " matrix",
        size,
        Double.BYTES * size);
    DMatrixRMaj matrix = new DMatrixRMaj(body.size(), columns);
    int chunk = 1 + CELLS_PER_TASK / columns;
    IntStream.rangeClosed(0, body.size() / chunk)
        .parallel()
        .forEach(
            task -> {
              NumberParser parser = new NumberParser();
              for (int i = task * chunk; i < Math.min(body.size(), (task + 1L) * chunk); i++) {
                body.get(i).parse(chosen, parser, mark, matrix.data, i * columns);
              }
            });
    // Cells that did not parse are tried again without thousands separators.
    boolean grouped =
        !Matrices.isFinite(matrix)
            && (options.decimalMark().isPresent() || DecimalMark.showsGrouping(body, mark));
    for (int k = 0; k < matrix.data.length; k++) {
      if (!Double.isFinite(matrix.data[k])) {
        matrix.data[k] =
            numbers.parse(
                DecimalMark.ungrouped(
                    body.get(k / columns).cell(chosen[k % columns]), mark, grouped),
                mark);
      }
      if (!Double.isFinite(matrix.data[k])) {
        throw badCell(body.get(k / columns), chosen[k % columns], matrix.data[k], mark);
      }
    }
    return matrix;
  }

  /** Drops a last row that is labelled as a total, if it holds the sum of at least one column. */
  private DMatrixRMaj withoutTotals(DMatrixRMaj matrix, Row last) {
    int n = matrix.numRows - 1;
    if (n == 0 || !Labels.isTotal(last.cell(0))) {
      return matrix;
    }
    DMatrixRMaj rest = CommonOps_DDRM.extract(matrix, 0, n, 0, matrix.numCols);
    DMatrixRMaj sums = CommonOps_DDRM.sumCols(rest, null);
    if (IntStream.range(0, sums.numCols)
        .noneMatch(
            j ->
                Math.abs(sums.get(j) - matrix.get(n, j))
                    < TOTAL_TOLERANCE * Math.abs(sums.get(j)))) {
      warnings.add("line " + last.line() + " is taken as data, since it holds no sums");
      return matrix;
    }
    omitted.add("the totals in line " + last.line());
    return rest;
  }

  private InputException badCell(Row row, int column, double value, char mark) {
    String cell = row.cell(column);
    if (cell.isEmpty()) {
      return emptyCell(row, column);
    }
    String hint = "";
    if (Double.isNaN(value) && !NumberParser.isMissing(cell)) {
      if (Labels.isName(cell)) {
        // Dropping the column is only suggested if most of its cells are not numbers. One word
        // among numbers is a bad cell.
        boolean labels =
            2 * table.rows().stream().filter(r -> numbers.isNumber(r.cell(column))).count()
                < table.rows().size() - 1;
        hint =
            !labels
                ? ""
                : column == 0
                    ? "; if the first column holds labels, write "
                        + source.withSetting("index = true")
                    : options.columns().isPresent()
                        ? "; leave this column out of columns, or write it as numbers"
                        : "; to leave out a column of labels, write "
                            + source.withSetting("columns = \"1-" + column + "\"");
      } else if (numbers.isNumberIgnoringMarks(cell)) {
        hint =
            " with decimal = "
                + (mark == ',' ? "comma" : "point")
                + "; use one decimal mark throughout, or set decimal if the other mark separates thousands";
      } else if (cell.chars()
          .anyMatch(c -> ",;|".indexOf(c) >= 0 || LineScanner.isBlank((char) c))) {
        hint =
            "; cells were split at "
                + table.delimiter().plural
                + ", which the setting delimiter changes";
      }
    }
    return source.error(
        row.line(), cellName(column) + ": " + NumberParser.whyNotFinite(cell, value) + hint);
  }

  private InputException emptyCell(Row row, int column) {
    boolean padding = table.delimiter() == Delimiter.TAB && options.delimiter().isEmpty();
    String hint =
        padding
            ? "; if tabs only align the columns, write "
                + source.withSetting("delimiter = whitespace")
            : "";
    return source.error(row.line(), cellName(column) + " is empty" + hint);
  }

  /** Names a cell for a message: by its number, and by its heading if columns were chosen. */
  private String cellName(int column) {
    return "cell "
        + (column + 1)
        + (column < names.size() ? " (" + Messages.quote(names.get(column)) + ")" : "");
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
    if (table.rows().stream().anyMatch(row -> row.cells() > row.width())) {
      skipped.add("trailing separators");
    }

    StringJoiner note = new StringJoiner("; ");
    note.add(
        source.name()
            + ": read "
            + Shape.of(matrix)
            + " numbers"
            + (matrix.numCols > 1 || index ? " split at " + table.delimiter().plural : "")
            + (mark == ',' ? ", with decimal commas" : ""));
    if (!skipped.isEmpty()) {
      note.add("skipped " + String.join(", ", skipped));
    }
    warnings.forEach(note::add);
    return note.toString();
  }
}
