package org.tangentia.formats.internal.graph;

import java.util.List;
import java.util.LongSummaryStatistics;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.table.Row;

/**
 * The first line of an edge list, which may count the vertices and the edges. It then reads n m as
 * in Gset, n n m as in Matrix Market, or n alone.
 */
record CountsLine(List<Row> rows, InputSource source) {
  private Row top() {
    return rows.get(0);
  }

  private long number(int column) {
    return Edges.wholeNumber(top().cell(column));
  }

  private List<Row> edges() {
    return rows.subList(1, rows.size());
  }

  /** Whether the line gives the number of the lines below it, where counts would. */
  private boolean countsTheEdges() {
    int count = edges().size();
    return number(0) >= 0
        && switch (top().width()) {
          case 2 -> number(1) == count;
          case 3 -> number(1) == count || (number(1) == number(0) && number(2) == count);
          default -> false;
        };
  }

  /** Whether it is a line of counts. Refuses a line that could be an edge too. */
  boolean isPresent() {
    if (edges().isEmpty() || number(0) < 0) {
      return false;
    }
    int width = edges().get(0).width();
    if (top().width() != width) {
      return top().width() == 1
          || (top().width() == 2 && width == 3 && top().cells() == 2)
          || countsTheEdges();
    }
    if (countsTheEdges() && countsTheVertices()) {
      throw source.error(
          top().line(),
          "this line may be an edge, or the numbers of vertices and edges; write "
              + source.withSetting("counts = true")
              + " or counts = false");
    }
    return false;
  }

  /**
   * Among weighted edges, a third number that is no count is likely a weight, as 1 is in "5 4 1".
   */
  private boolean countsTheVertices() {
    if (top().width() == 3 && number(0) != number(1)) {
      return false;
    }
    List<String> ends = edges().stream().flatMap(row -> row.from(0).limit(2)).distinct().toList();
    LongSummaryStatistics range = ends.stream().mapToLong(Edges::wholeNumber).summaryStatistics();
    boolean areLabels = range.getMin() < 0 || range.getMax() > 2 * number(0);
    return areLabels
        ? ends.size() == number(0) && top().from(0).noneMatch(ends::contains)
        : range.getMax() <= number(0);
  }

  /** Returns the number of vertices, and refuses a line that does not count the edges. */
  long vertices() {
    if (!(countsTheEdges() || (top().width() == 1 && number(0) >= 0))) {
      throw source.error(
          top().line(),
          "this line should give the numbers of vertices and edges, and "
              + edges().size()
              + " edges follow; if it is an edge, write "
              + source.withSetting("counts = false"));
    }
    return number(0);
  }
}
