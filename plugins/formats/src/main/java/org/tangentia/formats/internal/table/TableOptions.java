package org.tangentia.formats.internal.table;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tangentia.spi.Columns;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** The settings of a table. One that is absent is detected from the file. */
public record TableOptions(
    Optional<Delimiter> delimiter,
    Optional<Character> decimalMark,
    Optional<Boolean> header,
    Optional<Boolean> index,
    int skipLines,
    Optional<List<String>> columns,
    Layout layout,
    boolean dropsRows) {
  /** What the rows of a table are. */
  public enum Layout {
    /** The rows of a matrix. */
    MATRIX,
    /** Two ids and a value. */
    ENTRIES,
    /** Two ids. */
    PAIRS
  }

  public static final Setting<String> DELIMITER =
      Setting.choice(
          "delimiter",
          List.of("auto", "comma", "semicolon", "tab", "whitespace", "colons", "bar"),
          "what separates the cells of a row");
  public static final Setting<String> DECIMAL =
      Setting.choice("decimal", List.of("auto", "point", "comma"), "the decimal mark");
  public static final Setting<Boolean> HEADER =
      Setting.flag("header", "whether the first row holds names; detected if left out").optional();
  public static final Setting<Boolean> INDEX =
      Setting.flag("index", "whether the first column holds row labels; detected if left out")
          .optional();
  public static final Setting<Integer> SKIP_LINES =
      Setting.integerAtLeast("skip-lines", 0, "lines to ignore at the top, such as a title")
          .orElse(0);
  public static final Setting<String> LAYOUT =
      Setting.choice(
          "layout",
          List.of("matrix", "entries", "pairs"),
          "what a row holds: numbers; two ids and a value; or two ids");

  /** Detects everything, and reads all columns. */
  public static final TableOptions DETECT_ALL =
      new TableOptions(
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          0,
          Optional.empty(),
          Layout.MATRIX,
          false);

  /** Reads all settings. */
  public static TableOptions ofText(Settings settings) {
    return of(
        settings,
        settings
            .find(DELIMITER)
            .filter(word -> !word.equals("auto"))
            .map(word -> Delimiter.valueOf(word.toUpperCase(Locale.ROOT))),
        settings
            .find(DECIMAL)
            .filter(word -> !word.equals("auto"))
            .map(word -> word.equals("comma") ? ',' : '.'),
        settings.find(HEADER),
        settings.get(SKIP_LINES));
  }

  /**
   * Reads the settings of a format that stores its cells apart: {@link #INDEX}, {@link #LAYOUT} and
   * the two of {@link Columns}.
   */
  public static TableOptions ofCells(Settings settings, Optional<Boolean> header, int skipLines) {
    return of(settings, Optional.of(Delimiter.TAB), Optional.of('.'), header, skipLines);
  }

  private static TableOptions of(
      Settings settings,
      Optional<Delimiter> delimiter,
      Optional<Character> decimalMark,
      Optional<Boolean> header,
      int skipLines) {
    return new TableOptions(
        delimiter,
        decimalMark,
        header,
        settings.find(INDEX),
        skipLines,
        settings.find(Columns.SETTING),
        Layout.valueOf(settings.get(LAYOUT).toUpperCase(Locale.ROOT)),
        settings.find(Columns.MISSING).filter("drop-rows"::equals).isPresent());
  }

  public boolean decimalComma() {
    return decimalMark.orElse('.') == ',';
  }
}
