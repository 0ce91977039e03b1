package org.tangentia.formats.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The first line of a Matrix Market file: {@code %%MatrixMarket matrix LAYOUT FIELD SYMMETRY}. */
record Banner(boolean coordinate, Field field, Symmetry symmetry) {
  private static final String EXAMPLE = "\"%%MatrixMarket matrix coordinate real general\"";

  /** What an entry holds. */
  enum Field {
    REAL,
    INTEGER,
    COMPLEX,
    PATTERN
  }

  /** How the entry at (j, i) follows from that at (i, j). */
  enum Symmetry {
    GENERAL,
    SYMMETRIC,
    HERMITIAN,
    SKEW;

    double mirror(double value, boolean imaginary) {
      return this == SKEW || (this == HERMITIAN && imaginary) ? -value : value;
    }
  }

  static Banner read(Lines lines, Source source) throws IOException {
    List<String> words = new ArrayList<>();
    while (words.isEmpty() && lines.nextLine()) {
      while (lines.nextWord()) {
        words.add(lines.word().toLowerCase(Locale.ROOT));
      }
    }
    int line = lines.number();
    if (words.isEmpty()) {
      throw source.error(line, "the file is empty");
    }
    if (!words.get(0).matches("%%?matrixmarket")) {
      throw source.error(
          line,
          "a Matrix Market file starts with a line like "
              + EXAMPLE
              + ", not "
              + Source.quote(lines.text()));
    }
    if (words.size() != 5 || !words.get(1).equals("matrix")) {
      throw source.error(
          line,
          "the first line needs \"matrix\", a layout, a field and a symmetry, as in " + EXAMPLE);
    }
    boolean coordinate =
        switch (words.get(2)) {
          case "coordinate" -> true;
          case "array" -> false;
          default ->
              throw source.error(line, unknown("layout", words.get(2), "coordinate or array"));
        };
    Field field =
        switch (words.get(3)) {
          case "real", "double" -> Field.REAL;
          case "integer", "unsigned-integer" -> Field.INTEGER;
          case "pattern" -> Field.PATTERN;
          case "complex" -> Field.COMPLEX;
          default ->
              throw source.error(
                  line, unknown("field", words.get(3), "real, integer, complex or pattern"));
        };
    Symmetry symmetry =
        switch (words.get(4)) {
          case "general" -> Symmetry.GENERAL;
          case "symmetric" -> Symmetry.SYMMETRIC;
          case "hermitian" -> Symmetry.HERMITIAN;
          case "skew-symmetric" -> Symmetry.SKEW;
          default ->
              throw source.error(
                  line,
                  unknown(
                      "symmetry", words.get(4), "general, symmetric, hermitian or skew-symmetric"));
        };
    if (!coordinate && field == Field.PATTERN) {
      throw source.error(line, "a pattern needs the coordinate layout, not array");
    }
    return new Banner(coordinate, field, symmetry);
  }

  private static String unknown(String what, String word, String known) {
    return "unknown " + what + " " + Source.quote(word) + "; use " + known;
  }
}
