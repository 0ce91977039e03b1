package org.tangentia.formats.internal.harwellboeing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.text.LineScanner;
import org.tangentia.formats.internal.text.NumberParser;

/**
 * A Fortran format of equal fields, such as (10I8) or (1P,4D20.12).
 *
 * @param decimals the digits that are decimals in a field that has no point
 * @param scale the power of ten by which a field that has no exponent is divided
 */
record FortranFormat(int perLine, int width, int decimals, int scale) {
  private static final Pattern FORMAT =
      Pattern.compile(
          "(?i)\\((?:([-+]?\\d{1,2})P,?)?([1-9]\\d{0,3})?\\(?(?:\\dP,?)?[IEDFG][SN]?([1-9]\\d{0,2})(?:\\.(\\d{1,2}))?");

  /** An exponent of three digits takes the place of its letter, as in 1.5-100. */
  private static final Pattern BARE_EXPONENT = Pattern.compile("(?<=[\\d.])(?=[-+]\\d)");

  static List<FortranFormat> allIn(String line) {
    return FORMAT
        .matcher(line.replace(" ", ""))
        .results()
        .map(
            found ->
                new FortranFormat(
                    number(found, 2, 1),
                    number(found, 3, 0),
                    number(found, 4, 0),
                    number(found, 1, 0)))
        .toList();
  }

  private static int number(MatchResult found, int group, int absent) {
    return found.group(group) == null ? absent : Integer.parseInt(found.group(group));
  }

  /** Reads so many numbers, from the next line on. */
  double[] read(LineScanner lines, int count, String what, InputSource source) throws IOException {
    DoubleStream.Builder values = DoubleStream.builder();
    NumberParser numbers = new NumberParser();
    for (int done = 0; done < count; done += perLine) {
      if (!lines.nextLine()) {
        throw source.error(
            lines.lineNumber(), "the file ends after " + done + " of " + count + " " + what);
      }
      for (String field : fields(lines, Math.min(perLine, count - done), numbers)) {
        double value = value(field, numbers);
        if (!Double.isFinite(value)) {
          throw source.error(
              lines.lineNumber(),
              "among the " + what + ", " + NumberParser.whyNotFinite(field, value));
        }
        values.add(value);
      }
    }
    return values.build().toArray();
  }

  /** Fields may touch, but some programs write them narrower than they say. So spaces go first. */
  private List<String> fields(LineScanner lines, int count, NumberParser numbers) {
    List<String> fields = new ArrayList<>();
    while (lines.nextWord()) {
      fields.add(lines.word());
    }
    if (fields.size() != count
        || fields.stream().anyMatch(field -> Double.isNaN(value(field, numbers)))) {
      String line = lines.text();
      fields.clear();
      for (int k = 0; k < count; k++) {
        fields.add(
            line.substring(
                    Math.min(line.length(), k * width), Math.min(line.length(), (k + 1) * width))
                .replace(" ", ""));
      }
    }
    return fields;
  }

  private double value(String field, NumberParser numbers) {
    String spelled = field;
    double value = numbers.parse(spelled, '.');
    if (Double.isNaN(value)) {
      spelled = BARE_EXPONENT.matcher(field).replaceFirst("E");
      value = numbers.parse(spelled, '.');
    }
    boolean hasExponent = spelled.chars().anyMatch(Character::isLetter);
    return value / Math.pow(10, (spelled.contains(".") ? 0 : decimals) + (hasExponent ? 0 : scale));
  }
}
