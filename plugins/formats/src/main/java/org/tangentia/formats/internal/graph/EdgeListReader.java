package org.tangentia.formats.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.formats.internal.Doubles;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Messages;
import org.tangentia.formats.internal.csv.DecimalMark;
import org.tangentia.formats.internal.csv.Labels;
import org.tangentia.formats.internal.csv.Row;
import org.tangentia.formats.internal.csv.Table;
import org.tangentia.formats.internal.sparse.CscAssembler;
import org.tangentia.formats.internal.sparse.Symmetry;
import org.tangentia.formats.internal.sparse.Triplets;
import org.tangentia.formats.internal.text.NumberParser;
import org.tangentia.spi.Columns;

/**
 * Turns the rows of a table into the sparse matrix of a graph, and reports in a note what it read.
 */
final class EdgeListReader {
  /**
   * The most lines of words that are skipped as titles and headings. More are likely to be edges
   * between named vertices, and must not be dropped in silence.
   */
  private static final int MAX_HEADER_LINES = 3;

  /** The usual headings of an edge's two vertices and its weight, as regular expressions. */
  private static final List<String> HEADINGS = List.of("source|from", "target|to", "weight");

  private final InputSource source;
  private final Consumer<String> notes;

  private final NumberParser numbers = new NumberParser();

  /** The columns of the two vertices, and maybe of the weight. */
  private int[] fields = {0, 1};

  EdgeListReader(InputSource source, Consumer<String> notes) {
    this.source = source;
    this.notes = notes;
  }

  DMatrixSparseCSC read(Table table, Optional<Boolean> counts, Optional<List<String>> columns) {
    List<Row> rows = table.rows();
    int textRows = 0;
    while (textRows < rows.size() - 1 && isTextRow(rows.get(textRows))) {
      textRows++;
    }

    List<Row> body = rows.subList(textRows <= MAX_HEADER_LINES ? textRows : 0, rows.size());
    if (columns.isEmpty()) {
      refuseAdjacencyMatrix(body);
    }
    Row top = body.get(0);
    boolean counted = counts.orElseGet(() -> startsWithCounts(body));
    List<Row> edges = body.subList(counted ? 1 : 0, body.size());
    if (counted && (top.width() != 2 || wholeNumber(top, 1) != edges.size())) {
      throw source.error(
          top.line(),
          "this line should give the numbers of vertices and edges, and "
              + edges.size()
              + " edges follow; if it is an edge, write "
              + source.withSetting("counts = false"));
    }
    if (!edges.isEmpty()) {
      fields = fields(rows.subList(0, rows.size() - body.size()), edges, columns);
    }
    LongSummaryStatistics ids =
        edges.stream()
            .flatMapToLong(
                row -> LongStream.of(wholeNumber(row, fields[0]), wholeNumber(row, fields[1])))
            .summaryStatistics();
    long base = ids.getMin() == 0 ? 0 : 1;
    long vertices = counted ? wholeNumber(top, 0) : ids.getMax() + 1 - base;
    Triplets entries = new Triplets(1, edges.size());
    CscAssembler assembler =
        new CscAssembler(source, top.line(), vertices, vertices, edges.size(), 1, Symmetry.GENERAL);
    char mark =
        fields.length == 2 ? '.' : DecimalMark.detect(edges, fields[2], table.delimiter(), source);
    for (Row row : edges) {
      if (row.width() != edges.get(0).width()) {
        throw source.error(
            row.line(),
            "the line has "
                + row.width()
                + " fields, and line "
                + edges.get(0).line()
                + " has "
                + edges.get(0).width()
                + "; every edge is \"i j\", or every edge is \"i j weight\"");
      }
      entries.add(
          index(row, fields[0], base, vertices),
          index(row, fields[1], base, vertices),
          weight(row, mark),
          0,
          row.line());
    }
    notes.accept(
        "%s: read %s %s weights among %s vertices, numbered from %s%s"
            .formatted(
                source.name(),
                Messages.count(edges.size(), "edge"),
                fields.length == 3 ? "with" : "without",
                vertices,
                base,
                textRows == 0
                    ? ""
                    : "; skipped " + Messages.count(textRows, "line") + " of words"));
    return assembler.assemble(List.of(entries), notes);
  }

  private boolean isTextRow(Row row) {
    return row.from(0).noneMatch(numbers::isNumber)
        || (Labels.isName(row.cell(0)) && !numbers.isNumber(row.cell(1)));
  }

  /**
   * Returns the columns of the two vertices and of any weight. The setting {@code columns} decides
   * if it is given. Otherwise the columns with the usual headings come first, followed by the
   * others that are neither row labels nor text.
   */
  private int[] fields(List<Row> textRows, List<Row> edges, Optional<List<String>> columns) {
    Row first = edges.get(0);
    List<String> names = new ArrayList<>();
    for (Row row : textRows) {
      // R's write.table has no heading above the row names.
      boolean lacksCorner = row.width() == first.width() - 1 && first.hasQuotedLabel();
      if (names.isEmpty() && (lacksCorner || row.width() == first.width())) {
        Stream.concat(lacksCorner ? Stream.of("") : Stream.empty(), row.from(0))
            .forEach(names::add);
      }
    }
    int labels = !names.isEmpty() && Labels.headsAnIndex(names.get(0)) && first.width() > 2 ? 1 : 0;
    int[] headed =
        HEADINGS.stream()
            .flatMapToInt(
                heading ->
                    IntStream.range(0, names.size())
                        .filter(j -> names.get(j).matches("(?i)" + heading))
                        .limit(1))
            .toArray();
    boolean verticesAreHeaded =
        headed.length == 3
            || (headed.length == 2 && !names.get(headed[1]).equalsIgnoreCase("weight"));
    IntStream others =
        IntStream.range(labels, Math.max(2, first.width()))
            .filter(j -> j < labels + 2 || edges.size() == 1 || !Labels.areLabels(edges, j));
    int[] chosen =
        columns
            .map(
                choice ->
                    Columns.choose(
                        choice, names, first.width(), cause -> source.error(first.line(), cause)))
            .orElseGet(
                () ->
                    headed.length == 3
                        ? headed
                        : IntStream.concat(
                                verticesAreHeaded ? Arrays.stream(headed) : IntStream.empty(),
                                others)
                            .distinct()
                            .toArray());
    if (chosen.length < 2 || chosen.length > 3) {
      throw source.error(
          first.line(),
          "an edge is two vertices and maybe a weight, not "
              + chosen.length
              + " fields; choose them, as in "
              + source.withSetting("columns = \"1-3\"")
              + ", or for an adjacency matrix write format = csv");
    }
    return chosen;
  }

  /**
   * Whether the first line gives the numbers of vertices and edges, as in Gset. Refuses a line that
   * could be an edge too.
   */
  private boolean startsWithCounts(List<Row> rows) {
    Row top = rows.get(0);
    if (top.width() != 2 || rows.size() == 1) {
      return false;
    }
    if (rows.get(1).width() == 3) {
      return true;
    }
    if (wholeNumber(top, 1) == rows.size() - 1
        && rows.stream()
            .skip(1)
            .allMatch(
                row -> Math.max(wholeNumber(row, 0), wholeNumber(row, 1)) <= wholeNumber(top, 0))) {
      throw source.error(
          top.line(),
          "this line may be an edge, or the numbers of vertices and edges; write "
              + source.withSetting("counts = true")
              + " or counts = false");
    }
    return false;
  }

  /**
   * Refuses a square table with a zero diagonal or with labels. An adjacency matrix of two or three
   * vertices would otherwise pass for an edge list.
   */
  private void refuseAdjacencyMatrix(List<Row> rows) {
    int n = rows.size();
    boolean labelled = rows.get(0).cell(0).isEmpty();
    if (n > 1
        && rows.stream().allMatch(row -> row.width() == n)
        && (labelled
            || IntStream.range(0, n).allMatch(i -> numbers.parse(rows.get(i).cell(i), '.') == 0))) {
      throw source.error(
          rows.get(0).line(),
          "this looks like an adjacency matrix; write " + source.withSetting("format = csv"));
    }
  }

  private long wholeNumber(Row row, int column) {
    double value = numbers.parse(row.cell(column), '.');
    if (!(value >= 0 && value == Math.rint(value) && value < Doubles.INTEGER_LIMIT)) {
      throw source.error(
          row.line(),
          "field "
              + (column + 1)
              + " must be a whole number from 0, not "
              + Messages.quote(row.cell(column)));
    }
    return (long) value;
  }

  private int index(Row row, int column, long base, long vertices) {
    long index = wholeNumber(row, column) - base;
    if (index >= vertices) {
      throw source.error(
          row.line(),
          "the vertex "
              + row.cell(column)
              + " is out of the range "
              + base
              + " to "
              + (vertices - 1 + base));
    }
    return (int) index;
  }

  private double weight(Row row, char mark) {
    double weight =
        fields.length == 2
            ? 1
            : numbers.parse(DecimalMark.ungrouped(row.cell(fields[2]), mark, false), mark);
    if (!Double.isFinite(weight)) {
      throw source.error(
          row.line(), "the weight " + NumberParser.whyNotFinite(row.cell(fields[2]), weight));
    }
    return weight;
  }
}
