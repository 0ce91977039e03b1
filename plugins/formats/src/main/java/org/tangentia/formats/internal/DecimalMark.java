package org.tangentia.formats.internal;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds whether a table's numbers have decimal points or decimal commas. */
final class DecimalMark {
  private static final Pattern GROUPED = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern THOUSANDS =
      Pattern.compile(
          "[-+\u2212]?[1-9]\\d{0,2}([.,'\u2019\u00a0\u202f])\\d{3}(?:\\1\\d{3}){0,5}(?!\\1)(?:[.,]\\d*)?");
  private static final Pattern SPLIT_NUMBER =
      Pattern.compile("[-+\u2212]?\\d+,\\d+([eE][-+]?\\d+)?");
  private static final Pattern NO_TWO_INTEGERS = Pattern.compile("[-\u2212]0,.*|.*,0\\d.*");

  private DecimalMark() {}

  /** Whether the mark in a number such as 1.234 or 1,234 might separate thousands. */
  static boolean mayBeGrouped(String cell) {
    return GROUPED.matcher(cell).matches();
  }

  /**
   * Takes the thousands separators out of a number. Without a decimal mark after them, a point or a
   * comma counts as one only if that is {@code known}.
   */
  static String ungrouped(String cell, char mark, boolean known) {
    Matcher number = THOUSANDS.matcher(cell);
    if (!number.matches() || number.group(1).charAt(0) == mark) {
      return cell;
    }
    boolean certain = known || !".,".contains(number.group(1)) || cell.indexOf(mark) >= 0;
    return certain ? cell.replace(number.group(1), "") : cell;
  }

  /** Whether some number has both marks, which shows what the other one means. */
  static boolean showsGrouping(List<Row> body, char mark) {
    return cellsWith(mark == ',' ? '.' : ',', body, 0)
        .anyMatch(cell -> !ungrouped(cell, mark, false).equals(cell));
  }

  /** Returns the mark used in the cells from column {@code first} on. */
  static char detect(List<Row> body, int first, Delimiter delimiter, Source source) {
    Numbers numbers = new Numbers();
    boolean commas =
        body.get(0).width() > 1
            && cellsWith(',', body, first)
                .map(cell -> ungrouped(cell, ',', false))
                .anyMatch(numbers::isNumber)
            && cellsWith('.', body, first)
                .map(cell -> ungrouped(cell, '.', false))
                .filter(numbers::isNumber)
                .allMatch(DecimalMark::mayBeGrouped);
    char mark = commas ? ',' : '.';
    // Semicolons go with decimal commas and the others with points. The other mark needs proof.
    if (commas != (delimiter == Delimiter.SEMICOLON)
        && cellsWith(mark, body, first).allMatch(DecimalMark::mayBeGrouped)) {
      for (Row row : body) {
        if (row.contains(first, mark)) {
          String cell = cellsWith(mark, List.of(row), first).findFirst().orElseThrow();
          throw source.error(
              row.line(),
              "the mark in "
                  + Source.quote(cell)
                  + " may be decimal or separate thousands; write "
                  + CsvOptions.example(source, "decimal = " + (commas ? "comma" : "point"))
                  + ", or save the file without thousands separators");
        }
      }
    }
    return mark;
  }

  /** Rows such as "1,5" are two integers or one number. Takes them as two unless they show more. */
  static void doubtTwoColumns(List<Row> body, Source source, List<String> doubts) {
    if (!body.stream().allMatch(DecimalMark::mayBeOneNumber)) {
      return;
    }
    for (Row row : body) {
      if (NO_TWO_INTEGERS.matcher(joined(row)).matches()) {
        throw source.error(
            row.line(),
            Source.quote(joined(row))
                + " may be one number or two; write "
                + CsvOptions.example(source, "decimal = comma")
                + " for one, or delimiter = comma for two");
      }
    }
    if (body.size() != 2) {
      doubts.add(
          "commas are taken to separate two columns (if they are decimal marks, set decimal = comma)");
    }
  }

  static boolean mayBeOneNumber(Row row) {
    return row.width() == 2 && SPLIT_NUMBER.matcher(joined(row)).matches();
  }

  private static String joined(Row row) {
    return row.cell(0) + "," + row.cell(1);
  }

  private static Stream<String> cellsWith(char mark, List<Row> body, int first) {
    return body.stream()
        .filter(row -> row.contains(first, mark))
        .flatMap(row -> row.from(first))
        .filter(cell -> cell.indexOf(mark) >= 0);
  }
}
