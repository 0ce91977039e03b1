package org.tangentia.formats.internal;

import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ejml.data.DMatrixSparseCSC;

/** Turns the rows of a table into a graph, and says how. */
final class EdgeListReader {
  private final Source source;
  private final Consumer<String> notes;
  private final Numbers numbers = new Numbers();

  EdgeListReader(Source source, Consumer<String> notes) {
    this.source = source;
    this.notes = notes;
  }

  DMatrixSparseCSC read(Table table, Optional<Boolean> counts) {
    List<Row> rows = table.rows();
    int words = 0;
    while (words < rows.size() - 1
        && Labels.isName(rows.get(words).cell(0))
        && !numbers.isNumber(rows.get(words).cell(1))) {
      words++;
    }
    // Many lines of words are edges between named vertices, which must not be skipped.
    List<Row> body = rows.subList(words <= 2 ? words : 0, rows.size());
    refuseAdjacencyMatrix(body);
    Row top = body.get(0);
    boolean counted = counts.orElseGet(() -> startsWithCounts(body));
    List<Row> edges = body.subList(counted ? 1 : 0, body.size());
    if (counted && (top.width() != 2 || whole(top, 1) != edges.size())) {
      throw source.error(
          top.line(),
          "this line should give the numbers of vertices and edges, and "
              + edges.size()
              + " edges follow; if it is an edge, write "
              + CsvOptions.example(source, "counts = false"));
    }
    LongSummaryStatistics ids =
        edges.stream()
            .flatMapToLong(row -> LongStream.of(whole(row, 0), whole(row, 1)))
            .summaryStatistics();
    long base = ids.getMin() == 0 ? 0 : 1;
    long vertices = counted ? whole(top, 0) : ids.getMax() + 1 - base;
    Triplets entries =
        new Triplets(source, top.line(), vertices, vertices, edges.size(), Banner.Symmetry.GENERAL);
    char mark = edges.isEmpty() ? '.' : DecimalMark.detect(edges, 2, table.delimiter(), source);
    for (Row row : edges) {
      if (row.width() != edges.get(0).width() || row.width() > 3) {
        throw source.error(
            row.line(),
            "the line has "
                + row.width()
                + " fields; every edge is \"i j\", or every edge is \"i j weight\"");
      }
      entries.add(
          index(row, 0, base, vertices),
          index(row, 1, base, vertices),
          weight(row, mark),
          row.line());
    }
    notes.accept(
        "%s: read %s among %s vertices, numbered from %s%s"
            .formatted(
                source.name(),
                Source.count(edges.size(), "edge"),
                vertices,
                base,
                words == 0 ? "" : "; skipped " + Source.count(words, "line") + " of words"));
    return entries.assemble(notes);
  }

  private boolean startsWithCounts(List<Row> rows) {
    Row top = rows.get(0);
    if (top.width() != 2 || rows.size() == 1) {
      return false;
    }
    if (rows.get(1).width() == 3) {
      return true;
    }
    if (whole(top, 1) == rows.size() - 1
        && rows.stream()
            .skip(1)
            .allMatch(row -> Math.max(whole(row, 0), whole(row, 1)) <= whole(top, 0))) {
      throw source.error(
          top.line(),
          "this line may be an edge, or the numbers of vertices and edges; write "
              + CsvOptions.example(source, "counts = true")
              + " or counts = false");
    }
    return false;
  }

  /** The adjacency matrix of two or three vertices has the shape of an edge list. */
  private void refuseAdjacencyMatrix(List<Row> rows) {
    int n = rows.size();
    if (n > 1
        && rows.stream().allMatch(row -> row.width() == n)
        && IntStream.range(0, n).allMatch(i -> numbers.parse(rows.get(i).cell(i), '.') == 0)) {
      throw source.error(
          rows.get(0).line(),
          "this looks like an adjacency matrix; write "
              + CsvOptions.example(source, "format = csv"));
    }
  }

  private long whole(Row row, int column) {
    double value = numbers.parse(row.cell(column), '.');
    if (!(value >= 0 && value == Math.rint(value) && value < 0x1p53)) {
      throw source.error(
          row.line(),
          "field "
              + (column + 1)
              + " must be a whole number from 0, not "
              + Source.quote(row.cell(column)));
    }
    return (long) value;
  }

  private int index(Row row, int column, long base, long vertices) {
    long index = whole(row, column) - base;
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
    double weight = row.width() == 2 ? 1 : numbers.parse(row.cell(2), mark);
    if (!Double.isFinite(weight)) {
      throw source.error(row.line(), "the weight " + Numbers.fault(row.cell(2), weight));
    }
    return weight;
  }
}
