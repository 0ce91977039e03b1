package org.tangentia.spark.internal;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.csv.CSVExprUtils;
import org.apache.spark.sql.execution.datasources.CodecStreams;
import org.apache.spark.sql.functions;

/**
 * Reads a CSV file or a folder of them. Spark joins the files by position, whatever their headers
 * say. Here they are matched by name, and the columns have the order of the file whose name sorts
 * first. Files without headers are joined by position.
 */
final class CsvFiles {
  private static final String COMMENT = "#";
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  /** The default of Spark's option maxColumns, so that both accept the same headers. */
  private static final int MAX_COLUMNS = 20_480;

  private CsvFiles() {}

  /**
   * Returns the rows of all files.
   *
   * @param header whether each file begins with names; if empty, it does if that row has no number
   */
  static Table read(
      SparkSession session,
      String location,
      List<String> choice,
      String delimiter,
      Optional<Boolean> header) {
    String glob = Globs.escapeExisting(session, location);
    List<FileHeader> firstRows =
        FileHeader.readAll(
            session,
            session.read().text(glob).inputFiles(),
            (file, hadoop) -> firstRow(file, hadoop, delimiter));
    boolean hasHeader = header.orElseGet(() -> detectHeader(firstRows));
    Dataset<Row> rows =
        session
            .read()
            .option("header", hasHeader)
            .option("sep", delimiter)
            .option("comment", COMMENT)
            .option("mode", "FAILFAST")
            .csv(glob);
    if (hasHeader && !FileHeader.allEqual(firstRows)) {
      return matchByName(rows, firstRows, choice, location);
    }
    requireOneWidth(firstRows);
    if (!hasHeader && firstRows.size() > 1) {
      requireNoHeader(firstRows);
    }
    List<String> names = hasHeader ? List.of(rows.columns()) : List.of();
    return new Table(rows, Table.choose(choice, names, rows.columns().length, location), hasHeader);
  }

  /** Returns the cells of the first line that is neither blank nor a comment, as Spark would. */
  private static List<String> firstRow(Path file, Configuration hadoop, String delimiter)
      throws IOException {
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(
                CodecStreams.createInputStream(hadoop, file), StandardCharsets.UTF_8))) {
      String line = lines.readLine();
      if (line != null && line.startsWith(BYTE_ORDER_MARK)) {
        line = line.substring(1);
      }
      while (line != null && (line.trim().isEmpty() || line.startsWith(COMMENT))) {
        line = lines.readLine();
      }
      return line == null ? List.of() : cells(line, delimiter);
    }
  }

  /** Splits a line with Spark's parser and Spark's defaults, and strips each cell. */
  private static List<String> cells(String line, String delimiter) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(CSVExprUtils.toDelimiterStr(delimiter));
    settings.getFormat().setQuoteEscape('\\');
    settings.trimValues(false);
    settings.setMaxColumns(MAX_COLUMNS);
    settings.setMaxCharsPerColumn(-1); // No limit.
    return Arrays.stream(new CsvParser(settings).parseLine(line))
        .map(cell -> cell == null ? "" : cell.strip())
        .toList();
  }

  private static boolean hasNoNumber(FileHeader firstRow) {
    return firstRow.names().stream().allMatch(cell -> Double.isNaN(BlockPacker.parseNumber(cell)));
  }

  /** Returns whether the files have headers. It is an error if only some of them do. */
  private static boolean detectHeader(List<FileHeader> firstRows) {
    Optional<FileHeader> with = firstRows.stream().filter(CsvFiles::hasNoNumber).findFirst();
    Optional<FileHeader> without = firstRows.stream().filter(row -> !hasNoNumber(row)).findFirst();
    if (with.isPresent() && without.isPresent()) {
      throw without
          .get()
          .error(
              "has no header, but %s has one. Give every file a header, or none"
                  .formatted(with.get().fileName()));
    }
    return with.isPresent();
  }

  private static void requireNoHeader(List<FileHeader> firstRows) {
    for (FileHeader row : firstRows) {
      if (hasNoNumber(row)) {
        throw row.error("begins with a row that has no number, but header is false");
      }
    }
  }

  private static void requireOneWidth(List<FileHeader> firstRows) {
    for (FileHeader row : firstRows) {
      FileHeader first = firstRows.get(0);
      if (row.names().size() != first.names().size()) {
        throw row.error(
            "has %s columns, but %s has %s"
                .formatted(row.names().size(), first.fileName(), first.names().size()));
      }
    }
  }

  /**
   * Moves the chosen cells of each row to the positions that their names have in the first file.
   */
  private static Table matchByName(
      Dataset<Row> rows, List<FileHeader> headers, List<String> choice, String location) {
    requireOneWidth(headers);
    List<String> firstNames = headers.get(0).names();
    // Spark appends a column for each level of folders such as year=2020. Those stay in place.
    List<String> names = new ArrayList<>(firstNames);
    names.addAll(List.of(rows.columns()).subList(firstNames.size(), rows.columns().length));
    List<Integer> chosen = Table.choose(choice, names, names.size(), location);
    List<Integer> matched = chosen.stream().filter(j -> j < firstNames.size()).toList();
    FileHeader.requireMatchable(headers, matched.stream().map(names::get).toList());

    Map<String, int[]> positionsByFile = new HashMap<>();
    for (FileHeader header : headers) {
      int[] positions = new int[names.size()];
      Arrays.setAll(positions, j -> j);
      matched.forEach(j -> positions[j] = header.names().indexOf(names.get(j)));
      positionsByFile.put(header.uri(), positions);
    }
    MapFunction<Row, Row> reorder =
        row -> {
          String file = row.getString(row.length() - 1);
          int[] positions = Objects.requireNonNull(positionsByFile.get(file), file);
          return RowFactory.create(Arrays.stream(positions).mapToObj(row::get).toArray());
        };
    return new Table(
        rows.select(functions.col("*"), functions.input_file_name())
            .map(reorder, Encoders.row(rows.schema()))
            .toDF(names.toArray(String[]::new)),
        chosen,
        true);
  }
}
