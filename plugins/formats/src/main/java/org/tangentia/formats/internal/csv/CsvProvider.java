package org.tangentia.formats.internal.csv;

import java.util.List;
import java.util.Locale;
import org.tangentia.spi.Columns;
import org.tangentia.spi.Context;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;
import org.tangentia.spi.Setting;

/** Provides tables of numbers in delimited text. */
public final class CsvProvider extends MatrixFormatProvider {
  static final Setting<String> DELIMITER =
      Setting.choice(
          "delimiter",
          List.of("auto", "comma", "semicolon", "tab", "whitespace"),
          "what separates the cells of a row");
  static final Setting<String> DECIMAL =
      Setting.choice("decimal", List.of("auto", "point", "comma"), "the decimal mark");
  static final Setting<Boolean> HEADER =
      Setting.flag("header", "whether the first row holds names; detected if left out").optional();
  static final Setting<Boolean> INDEX =
      Setting.flag("index", "whether the first column holds row labels; detected if left out")
          .optional();
  static final Setting<Integer> SKIP_LINES =
      Setting.integerAtLeast("skip-lines", 0, "lines to ignore at the top, such as a title")
          .orElse(0);

  public CsvProvider() {
    super(
        "csv",
        "Tables of numbers, separated by commas, semicolons, tabs or spaces",
        List.of("csv", "tsv", "txt", "dat"),
        DELIMITER,
        DECIMAL,
        HEADER,
        INDEX,
        SKIP_LINES,
        Columns.SETTING);
  }

  /** Wins over edge-list, which claims the same file extensions. */
  @Override
  public int preference() {
    return 1;
  }

  @Override
  public MatrixFormat create(Context context) {
    CsvOptions options =
        new CsvOptions(
            context
                .find(DELIMITER)
                .filter(word -> !word.equals("auto"))
                .map(word -> Delimiter.valueOf(word.toUpperCase(Locale.ROOT))),
            context
                .find(DECIMAL)
                .filter(word -> !word.equals("auto"))
                .map(word -> word.equals("comma") ? ',' : '.'),
            context.find(HEADER),
            context.find(INDEX),
            context.get(SKIP_LINES),
            context.find(Columns.SETTING));
    return new CsvFormat(options, context::note);
  }
}
