package org.tangentia.spi;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The settings with which users choose columns and rows of a table. Every format and engine
 * resolves a choice through {@link #choose}, so it means the same in all.
 */
public final class Columns {
  /** A format that declares it chooses by itself; for the others, the framework does, by number. */
  public static final Setting<List<String>> SETTING =
      Setting.words("columns", "the columns to read: names, numbers from 1, or ranges such as 1-4")
          .optional();

  /**
   * A format that declares it returns NaN for a missing cell if it is {@code drop-rows}, and the
   * framework drops those rows. An objective that declares it passes it on to all its files.
   */
  public static final Setting<String> MISSING =
      Setting.choice(
              "missing",
              List.of("refuse", "drop-rows"),
              "drop-rows leaves out each row of a table that has an empty or NA cell in a chosen column")
          .optional();

  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?: *- *(\\d{1,9}))?");

  private Columns() {}

  /**
   * Returns the indices, from 0, in the order of the choice. A name goes before a number.
   *
   * @param names the names of the columns, or none
   * @param error makes the exception for a cause
   */
  public static int[] choose(
      List<String> choice, List<String> names, int width, Function<String, InputException> error) {
    Set<Integer> chosen = new LinkedHashSet<>();
    for (String word : choice) {
      int first = names.indexOf(word) + 1;
      int last = first;
      Matcher range = RANGE.matcher(word);
      if (first != names.lastIndexOf(word) + 1) {
        throw error.apply("two columns are named '" + word + "'; choose by number");
      } else if (first == 0 && range.matches()) {
        first = Integer.parseInt(range.group(1));
        last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      } else if (first == 0) {
        throw error.apply(
            "no column is named '"
                + word
                + "'; "
                + (names.isEmpty()
                    ? "the table has no names, so choose by number"
                    : "the names are "
                        + String.join(", ", names.subList(0, Math.min(names.size(), 30)))));
      }
      if (first < 1 || last < first || last > width) {
        throw error.apply("the columns '" + word + "' are not a range within 1-" + width);
      }
      for (int column = first; column <= last; column++) {
        if (!chosen.add(column - 1)) {
          throw error.apply("column " + column + " is chosen twice");
        }
      }
    }
    return chosen.stream().mapToInt(Integer::intValue).toArray();
  }
}
