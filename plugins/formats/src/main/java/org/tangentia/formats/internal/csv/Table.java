package org.tangentia.formats.internal.csv;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Messages;
import org.tangentia.formats.internal.text.LineScanner;
import org.tangentia.formats.internal.text.NumberParser;

/**
 * The rows of a text file, split into cells but not yet interpreted. There is at least one.
 *
 * @param skipped what was left out, in words
 * @param origin how the cells were found, as a clause for the note
 */
public record Table(List<Row> rows, Delimiter delimiter, List<String> skipped, String origin) {

  /**
   * The most lines of words at the top that may be titles. More are likely to be data with text.
   */
  static final int MAX_TITLE_LINES = 10;

  /** The line "sep=;", by which a file tells Excel its delimiter. */
  private static final Pattern EXCEL_DELIMITER = Pattern.compile("(?i)\"?sep=([,;\t])\"?[,;\\s]*");

  /** The text up to the first delimiter of any kind. */
  private static final Pattern FIRST_CELL = Pattern.compile(".*?(?=[,;|\\s]|::|$)");

  /** Control characters that text files do not have. */
  private static final Pattern BINARY = Pattern.compile("[\\x00-\\x08\\x0e-\\x19]");

  private static final Pattern TRAILING_COMMENT = Pattern.compile("\\s#(\\s|$)");

  /** Returns the table of a format that stores its cells apart. The rows get one length. */
  public static Table ofCells(List<Row> rows, String origin) {
    int width = rows.stream().mapToInt(Row::width).max().orElseThrow();
    return new Table(
        rows.stream().map(row -> row.withCells(width)).toList(), Delimiter.TAB, List.of(), origin);
  }

  /** Whether the cells were split at a delimiter, and not stored apart. */
  boolean isText() {
    return origin.endsWith(delimiter.plural);
  }

  /** Interprets the cells as the options say, and gives a note of how. */
  public DMatrixRMaj toMatrix(CsvOptions options, InputSource source, Consumer<String> notes) {
    return options.layout() == CsvOptions.Layout.MATRIX
        ? new CsvReader(this, options, source).read(notes)
        : new EntriesReader(this, options, source).read(notes);
  }

  /** Reads the lines, drops comments and empty ones, and splits the rest at the delimiter. */
  public static Table read(LineScanner lines, CsvOptions options, InputSource source)
      throws IOException {
    return read(lines, options, source, UnaryOperator.identity());
  }

  /** Also takes a change that is made to each line before it is split. */
  public static Table read(
      LineScanner lines, CsvOptions options, InputSource source, UnaryOperator<String> rewrite)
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
    return new Table(rows, delimiter, skipped, "split at " + delimiter.plural);
  }

  /**
   * Drops the title lines at the top. The last line of words is kept if it is as wide as a header
   * would be.
   */
  Table withoutTitles() {
    NumberParser numbers = new NumberParser();
    int width = rows.get(rows.size() - 1).width();
    int first = 0;
    for (; first < Math.min(MAX_TITLE_LINES, rows.size() - 1); first++) {
      Row row = rows.get(first);
      boolean words = row.from(0).noneMatch(numbers::isNumber);
      boolean sentence =
          delimiter == Delimiter.WHITESPACE
              && Labels.isName(row.cell(0))
              && row.from(1).anyMatch(Labels::isName)
              && row.width() != width;
      if (!(sentence || (words && row.from(0).anyMatch(Labels::isName)))) {
        break;
      }
    }
    // R's header has no cell above the row names.
    boolean header =
        first > 0
            && (rows.get(first - 1).width() == width
                || (rows.get(first - 1).width() == width - 1
                    && (width > 2
                        || rows.get(first).hasQuotedLabel()
                        || (delimiter == Delimiter.COMMA
                            && DecimalMark.mayBeOneNumber(rows.get(first)))))
                || (first == 1 && rows.get(0).width() > 1 && delimiter != Delimiter.WHITESPACE));
    first -= header ? 1 : 0;
    return first == 0 || rows.get(header ? first + 1 : first).from(0).noneMatch(numbers::isNumber)
        ? this
        : without(
            first,
            first == 1
                ? "the title in line " + rows.get(0).line()
                : "the titles up to line " + rows.get(first - 1).line());
  }

  private Table without(int count, String what) {
    return new Table(
        rows.subList(count, rows.size()),
        delimiter,
        Stream.concat(skipped.stream(), Stream.of(what)).toList(),
        origin);
  }

  /**
   * Drops a row of totals near the end, with the means and the footnotes below it.
   *
   * @param warnings gets a sentence if a row that is labelled as a total is kept
   */
  public Table withoutTotals(List<String> warnings) {
    int end = TotalRow.find(rows);
    rows.subList(0, end).stream()
        .filter(row -> row.line() != rows.get(0).line() && Labels.isTotal(row.cell(0)))
        .findFirst()
        .ifPresent(
            row ->
                warnings.add(
                    "line "
                        + row.line()
                        + " is taken as data, since it holds no sums of the rows above"));
    String what =
        end == rows.size()
            ? ""
            : (end + 1 == rows.size()
                    ? "the totals in line "
                    : "the totals and the rest from line ")
                + rows.get(end).line();
    return what.isEmpty()
        ? this
        : new Table(
            rows.subList(0, end),
            delimiter,
            Stream.concat(skipped.stream(), Stream.of(what)).toList(),
            origin);
  }

  /** Drops a first row such as scikit-learn's "150,4,setosa", which counts the rows below it. */
  Table withoutCounts() {
    Row top = rows.get(0);
    if (!top.cell(0).equals(Integer.toString(rows.size() - 1))
        || !top.cell(1).matches("\\d+")
        || rows.size() < 3
        || IntStream.range(2, top.width())
            .noneMatch(
                j ->
                    Labels.isName(top.cell(j))
                        && new NumberParser().isNumber(rows.get(1).cell(j)))) {
      return this;
    }
    return without(1, "the counts in line " + top.line());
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
