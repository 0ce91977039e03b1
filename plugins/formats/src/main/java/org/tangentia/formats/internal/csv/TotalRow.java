package org.tangentia.formats.internal.csv;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tangentia.formats.internal.text.NumberParser;

/** Tests whether a row holds the sums of the rows above it. */
final class TotalRow {
  /**
   * How near a total must be to its column's sum, relatively. Printed figures are often rounded.
   */
  private static final double TOLERANCE = 1e-2;

  private TotalRow() {}

  /** The decimal mark is not known yet, so either may fit. */
  static boolean sumsAColumn(Row total, List<Row> rows) {
    return IntStream.range(0, total.width())
        .anyMatch(j -> isSum(total, rows, j, '.') || isSum(total, rows, j, ','));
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
