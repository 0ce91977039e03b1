package org.tangentia.internal.catalog;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Helps with a mistyped name. */
public final class Spelling {
  private Spelling() {}

  /** Returns sentences, each after a space, that give the nearest known name and all of them. */
  public static String advice(String typed, Collection<String> known) {
    if (known.isEmpty()) {
      return " There are none.";
    }
    TreeSet<String> sorted = new TreeSet<>(known);
    String nearest = Collections.min(sorted, Comparator.comparingInt(k -> distance(typed, k)));
    boolean close = 2 * distance(typed, nearest) <= Math.max(typed.length(), nearest.length());
    return (close ? " Did you mean '" + nearest + "'?" : "")
        + " Known: "
        + String.join(", ", sorted)
        + ".";
  }

  /** Levenshtein's distance, ignoring case. */
  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.regionMatches(true, i - 1, b, j - 1, 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[b.length()];
  }
}
