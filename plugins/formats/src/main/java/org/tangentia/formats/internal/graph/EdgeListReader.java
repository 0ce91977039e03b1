package org.tangentia.formats.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Messages;
import org.tangentia.formats.internal.table.Labels;
import org.tangentia.formats.internal.table.Row;
import org.tangentia.formats.internal.table.Table;
import org.tangentia.formats.internal.text.NumberParser;
import org.tangentia.spi.Columns;

/** Finds the edges in a table: below any titles, headings and counts, and in the right columns. */
final class EdgeListReader {
  /** The most lines of words that are skipped as titles and headings. */
  private static final int MAX_HEADER_LINES = 3;

  /** The usual headings of an edge's two vertices and its weight, as regular expressions. */
  private static final List<String> HEADINGS = List.of("source|from", "target|to", "weight");

  /** Headings that are known even above vertices with names. */
  private static final Pattern ANY_HEADING =
      Pattern.compile(
          "(?i)(source|from|src|target|to|dst|dest|destination)([-_ ]?(node|vertex)?[-_ ]?(id|name)?)"
              + "|(node|vertex|id|name)[-_ ]?[12ab]|u|v|i|j");

  private static final int MIN_STEM = 3;

  private final Table table;
  private final InputSource source;
  private final NumberParser numbers = new NumberParser();
  private final List<Row> words;
  private final List<Row> body;

  EdgeListReader(Table given, InputSource source) {
    // A vertex may be named "all", but then its edge has a second one.
    Row last = given.rows().get(given.rows().size() - 1);
    this.table = last.cell(1).isEmpty() ? given.withoutTotals(new ArrayList<>()) : given;
    this.source = source;
    List<Row> rows = table.rows();
    int count = 0;
    while (count < rows.size() - 1 && isTextRow(rows.get(count))) {
      count++;
    }
    if (count > MAX_HEADER_LINES || isTextRow(rows.get(count))) {
      count = linesAboveNames(rows);
    }
    words = rows.subList(0, count);
    body = rows.subList(count, rows.size());
  }

  /** Says what was left out, as the end of a note. */
  String skipped() {
    List<String> all = new ArrayList<>(table.skipped());
    if (!words.isEmpty()) {
      all.add(Messages.count(words.size(), "line") + " of words");
    }
    return all.isEmpty() ? "" : "; skipped " + String.join(", ", all);
  }

  Edges read(Optional<Boolean> counts, Optional<List<String>> columns) {
    if (body.size() == 1 && isLoneHeader(body.get(0), columns.isPresent())) {
      throw source.error(body.get(0).line(), "the file has a header but no edges");
    }
    if (columns.isEmpty()) {
      refuseAdjacencyMatrix(body);
    }
    CountsLine line = new CountsLine(body, source);
    boolean counted = counts.orElseGet(line::isPresent);
    OptionalLong vertices = counted ? OptionalLong.of(line.vertices()) : OptionalLong.empty();
    List<Row> edges = body.subList(counted ? 1 : 0, body.size());
    int[] fields = edges.isEmpty() ? new int[2] : fields(words, edges, columns);
    boolean inPlace = IntStream.range(0, fields.length).allMatch(k -> fields[k] == k);
    List<Row> chosen = new ArrayList<>();
    for (Row row : edges) {
      Row first = edges.get(0);
      if (Math.max(row.width(), first.width()) > Math.min(row.cells(), first.cells())) {
        throw source.error(
            row.line(),
            "the line has %s fields, and line %s has %s; every edge is \"i j\", or every edge is \"i j weight\""
                .formatted(row.width(), first.line(), first.width()));
      }
      chosen.add(
          inPlace && row.width() <= fields.length
              ? row
              : Row.of(row.line(), Arrays.stream(fields).mapToObj(row::cell).toList()));
    }
    return new Edges(chosen, fields.length == 3, vertices, table.delimiter(), source);
  }

  /**
   * Whether a row with none below it is a header, and not an edge between two names. It has the
   * usual headings, or a word in place of a weight.
   */
  private boolean isLoneHeader(Row row, boolean columnsAreChosen) {
    return row.from(0).noneMatch(numbers::isNumber)
        && (row.from(0).filter(ANY_HEADING.asMatchPredicate()).count() >= 2
            || (row.width() > 2 && !columnsAreChosen));
  }

  private boolean isTextRow(Row row) {
    return row.from(0).noneMatch(numbers::isNumber)
        || (Labels.isName(row.cell(0)) && !numbers.isNumber(row.cell(1)));
  }

  /**
   * Counts the titles and the header above edges between names. A title has another width. A header
   * has a word above the weights, or usual headings that no edge uses.
   */
  private int linesAboveNames(List<Row> rows) {
    Row last = rows.get(rows.size() - 1);
    int count = 0;
    while (count < Math.min(MAX_HEADER_LINES, rows.size() - 1)
        && rows.get(count).width() != last.width()
        && rows.get(count).width() != rows.get(count + 1).width()) {
      count++;
    }
    Row top = rows.get(count);
    List<Row> below = rows.subList(count + 1, rows.size());
    List<String> headings = top.from(0).filter(ANY_HEADING.asMatchPredicate()).toList();
    boolean header =
        (top.from(0).noneMatch(numbers::isNumber) && last.from(0).anyMatch(numbers::isNumber))
            || (headings.size() >= 2
                && below.stream().flatMap(row -> row.from(0)).noneMatch(headings::contains));
    // Headings such as person1 and person2 have a stem that no vertex has.
    String stem = top.cell(0).replaceFirst("[1aA]$", "");
    header |=
        stem.length() >= MIN_STEM
            && top.cell(1).matches(Pattern.quote(stem) + "[2bB]")
            && below.stream().flatMap(row -> row.from(0)).noneMatch(cell -> cell.startsWith(stem));
    return count + (header && !below.isEmpty() ? 1 : 0);
  }

  /**
   * Returns the columns of the two vertices and of any weight. The setting {@code columns} decides
   * if it is given. Otherwise the columns with the usual headings come first, followed by the
   * others that are neither row labels nor text.
   */
  private int[] fields(List<Row> textRows, List<Row> edges, Optional<List<String>> columns) {
    Row first =
        edges.stream()
            .filter(row -> row.width() <= edges.get(0).cells())
            .max(Comparator.comparingInt(Row::width))
            .orElseThrow();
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
   * Refuses a square table with a zero diagonal or with labels. An adjacency matrix of two or three
   * vertices would otherwise pass for an edge list.
   */
  private void refuseAdjacencyMatrix(List<Row> rows) {
    int n = rows.size();
    boolean labelled = rows.get(0).cell(0).isEmpty();
    boolean isSquare =
        rows.stream().allMatch(row -> row.width() == n)
            && (labelled
                || IntStream.range(0, n)
                    .allMatch(i -> numbers.parse(rows.get(i).cell(i), '.') == 0));
    Row top = table.rows().get(0);
    boolean repeatsItsHeadings =
        top.width() == table.rows().size()
            && IntStream.range(1, top.width())
                .allMatch(
                    i ->
                        Labels.isName(top.cell(i))
                            && top.cell(i).equals(table.rows().get(i).cell(0)))
            && table.rows().stream()
                .skip(1)
                .flatMap(row -> row.from(1))
                .allMatch(numbers::isNumber);
    if (n > 1 && (isSquare || repeatsItsHeadings)) {
      throw source.error(
          rows.get(0).line(),
          "this looks like an adjacency matrix; write " + source.withSetting("format = csv"));
    }
  }
}
