package org.tangentia.formats.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tangentia.formats.internal.text.NumberParser;

/** Finds the row that holds the sums of the rows above it. */
final class TotalRow {
  /**
   * How near a total must be to its column's sum, relatively. Printed figures are often rounded.
   */
  private static final double TOLERANCE = 1e-2;

  /** So many rows of other summaries and of footnotes may follow. */
  private static final int MOST_BELOW = 5;

  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(mean|average|avg|median|min|max|std|sd|count):?");

  private TotalRow() {}

  /** Returns its index, or the number of rows if there is none. */
  static int find(List<Row> rows) {
    NumberParser numbers = new NumberParser();
    for (int k = rows.size() - 1; k > 0 && k >= rows.size() - 1 - MOST_BELOW; k--) {
      Row row = rows.get(k);
      List<Row> above = rows.subList(0, k);
      int[] columns =
          IntStream.range(0, row.width())
              .filter(j -> numbers.isNumberIgnoringMarks(row.cell(j)))
              .toArray();
      // The decimal mark is not known yet, so either may fit.
      IntPredicate isSum = j -> isSum(row, above, j, '.') || isSum(row, above, j, ',');
      boolean isTotal =
          row.from(0).anyMatch(Labels::isTotal)
              ? Arrays.stream(columns).anyMatch(isSum)
              : row.cell(0).isEmpty()
                  && k > 2
                  && columns.length > 1
                  && Arrays.stream(columns).allMatch(isSum);
      if (isTotal) {
        return k;
      }
      if (columns.length > 0 && !SUMMARY.matcher(row.cell(0)).matches()) {
        break;
      }
    }
    return rows.size();
  }

  private static boolean isSum(Row total, List<Row> rows, int column, char mark) {
    NumberParser numbers = new NumberParser();
    ToDoubleFunction<Row> value =
        row -> numbers.parse(DecimalMark.ungrouped(row.cell(column), mark, true), mark);
    double given = value.applyAsDouble(total);
    if (Double.isNaN(given)) {
      return false;
    }
    // The first row may be a header of numbers, such as years.
    double below = rows.stream().skip(1).mapToDouble(value).filter(Double::isFinite).sum();
    return DoubleStream.of(below, below + value.applyAsDouble(rows.get(0)))
        .anyMatch(sum -> Math.abs(sum - given) < TOLERANCE * Math.abs(sum));
  }
}
