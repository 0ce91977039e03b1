package org.tangentia.formats.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Messages;
import org.tangentia.formats.internal.text.LineScanner;
import org.tangentia.formats.internal.text.NumberParser;

/** Reads delimited text into a {@link Table}. It handles comments, empty lines and quoted cells. */
public final class TextTableReader {
  /** The line "sep=;", by which a file tells Excel its delimiter. */
  private static final Pattern EXCEL_DELIMITER = Pattern.compile("(?i)\"?sep=([,;\t])\"?[,;\\s]*");

  /** The text up to the first delimiter of any kind. */
  private static final Pattern FIRST_CELL = Pattern.compile(".*?(?=[,;|\\s]|::|$)");

  /** Control characters that text files do not have. */
  private static final Pattern BINARY = Pattern.compile("[\\x00-\\x08\\x0e-\\x19]");

  private static final Pattern TRAILING_COMMENT = Pattern.compile("\\s#(\\s|$)");

  private TextTableReader() {}

  /** Reads the lines, drops comments and empty ones, and splits the rest at the delimiter. */
  public static Table read(LineScanner lines, TableOptions options, InputSource source)
      throws IOException {
    return read(lines, options, source, UnaryOperator.identity());
  }

  /** Also takes a change that is made to each line before it is split. */
  public static Table read(
      LineScanner lines, TableOptions options, InputSource source, UnaryOperator<String> rewrite)
      throws IOException {
    List<String> texts = new ArrayList<>();
    List<Integer> lineNumbers = new ArrayList<>();
    Optional<Delimiter> declared = options.delimiter();
    int comments = 0;
    int blanks = 0;
    int pendingBlanks = 0;
    while (lines.nextLine()) {
      int line = lines.lineNumber();
      if (line <= options.skipLines()) {
        continue;
      }
      String text = lines.text();
      if (texts.size() < 2 && BINARY.matcher(text).find()) {
        throw source.error(
            line,
            "this is not a text file, and no installed format recognizes it; unpack it or export it as CSV, or name its format, as in "
                + source.withSetting("format = npy"));
      }
      Matcher excel = EXCEL_DELIMITER.matcher(texts.isEmpty() ? text : "");
      if (excel.matches()) {
        declared =
            declared.or(
                () -> Optional.of(Delimiter.detect(List.of("0" + excel.group(1) + "0"), false)));
      } else if (isEmpty(text)) {
        pendingBlanks++;
      } else if (lines.nextWord() && isComment(lines.word())) {
        if (lines.word().toLowerCase(Locale.ROOT).endsWith("%matrixmarket")) {
          throw source.error(
              line,
              "this is a Matrix Market file; write "
                  + source.withSetting("format = matrix-market"));
        }
        comments++;
      } else {
        String rewritten = rewrite.apply(text);
        String row = withoutComment(rewritten);
        comments += row.length() < rewritten.length() ? 1 : 0;
        blanks += pendingBlanks;
        pendingBlanks = 0;
        texts.add(joinQuotedLines(row, lines, source));
        lineNumbers.add(line);
      }
    }
    if (texts.isEmpty()) {
      throw source.error(lines.lineNumber(), "the file has no rows of numbers");
    }
    Delimiter delimiter = declared.orElseGet(() -> Delimiter.detect(texts, options.decimalComma()));
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < texts.size(); i++) {
      rows.add(Row.split(lineNumbers.get(i), texts.get(i), delimiter, source));
    }
    List<String> skipped = new ArrayList<>();
    addCount(skipped, options.skipLines(), "top line");
    addCount(skipped, comments, "comment");
    addCount(skipped, blanks, "empty line");
    return new Table(rows, delimiter, skipped, "split at " + delimiter.plural, true);
  }

  /** A line of separators alone is how a spreadsheet saves an empty row. */
  private static boolean isEmpty(String text) {
    return text.chars().allMatch(c -> c == ',' || c == ';' || LineScanner.isBlank((char) c));
  }

  /**
   * Whether a line that starts with this word is a comment. A spreadsheet's #N/A or #DIV/0! is a
   * bad cell instead.
   */
  public static boolean isComment(String word) {
    if (word.startsWith("#")) {
      Matcher cell = FIRST_CELL.matcher(word);
      return !(cell.lookingAt() && NumberParser.isMissing(cell.group()));
    }
    // The second is the fence around a table that was copied from Markdown.
    return word.startsWith("%") || word.startsWith("```");
  }

  private static String withoutComment(String text) {
    if (text.indexOf('#') < 0) {
      return text;
    }
    Matcher comment = TRAILING_COMMENT.matcher(text);
    return comment.find(text.lastIndexOf('"') + 1) ? text.substring(0, comment.start()) : text;
  }

  /** Joins the following lines while a quoted cell is open. */
  private static String joinQuotedLines(String text, LineScanner lines, InputSource source)
      throws IOException {
    if (!endsInQuotes(text, false)) {
      return text;
    }
    int line = lines.lineNumber();
    StringBuilder joined = new StringBuilder(text);
    while (lines.nextLine()) {
      joined.append('\n').append(lines.text());
      if (!endsInQuotes(lines.text(), true)) {
        return joined.toString();
      }
    }
    throw source.error(line, "a quote is never closed");
  }

  private static boolean endsInQuotes(String text, boolean startsInQuotes) {
    boolean open = startsInQuotes;
    for (int i = text.indexOf('"'); i >= 0; i = text.indexOf('"', i + 1)) {
      // A quote within a word, such as the inch mark in 5", does not open a quoted cell.
      open = !open && (i == 0 || text.charAt(i - 1) == '"' || Delimiter.anyEndsAt(text, i));
    }
    return open;
  }

  private static void addCount(List<String> skipped, int count, String noun) {
    if (count > 0) {
      skipped.add(Messages.count(count, noun));
    }
  }
}
