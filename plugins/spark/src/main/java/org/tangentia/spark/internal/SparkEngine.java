package org.tangentia.spark.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.tangentia.spi.Columns;
import org.tangentia.spi.Context;
import org.tangentia.spi.Engine;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Samples;

/** Reads CSV or Parquet through Spark. Spark frees the blocks once the configuration is garbage. */
final class SparkEngine implements Engine {
  private final Context settings;
  private final Map<List<Object>, Samples> read = new HashMap<>();

  SparkEngine(Context settings) {
    this.settings = settings;
  }

  @Override
  public synchronized Samples read(String location, List<String> columns) {
    return read.computeIfAbsent(
        List.of(location, columns),
        first -> Sessions.reading(location, () -> load(location, columns)));
  }

  private Samples load(String location, List<String> columns) {
    SparkSession session =
        Sessions.get(settings.find(SparkProvider.MASTER), SparkProvider.options(settings));
    String format = settings.get(SparkProvider.FORMAT);
    boolean parquet =
        format.equals("auto")
            ? location.toLowerCase(Locale.ROOT).matches(".*\\.(parquet|pq)/?")
            : format.equals("parquet");
    boolean header =
        parquet
            || settings
                .find(SparkProvider.HEADER)
                .orElseGet(() -> startsWithNames(csv(session, false).csv(location)));
    Dataset<Row> rows =
        parquet ? session.read().parquet(location) : csv(session, header).csv(location);
    int width = rows.columns().length;
    int[] chosen =
        columns.isEmpty()
            ? IntStream.range(0, width).toArray()
            : Columns.choose(
                columns,
                header ? List.of(rows.columns()) : List.of(),
                width,
                cause -> new InputException(location + ": " + cause));
    Samples samples = CachedBlocks.of(rows, chosen, location);
    settings.note(
        location
            + ": read "
            + samples.count()
            + " x "
            + samples.width()
            + " numbers through Spark on "
            + session.sparkContext().master()
            + (header && !parquet ? "; skipped the header" : ""));
    return samples;
  }

  private DataFrameReader csv(SparkSession session, boolean header) {
    return session
        .read()
        .option("header", header)
        .option("sep", settings.get(SparkProvider.DELIMITER))
        .option("comment", "#")
        .option("mode", "FAILFAST");
  }

  private static boolean startsWithNames(Dataset<Row> rows) {
    return rows.takeAsList(1).stream()
        .anyMatch(
            row ->
                IntStream.range(0, row.length())
                    .allMatch(
                        j -> row.isNullAt(j) || Double.isNaN(Packer.parse(row.getString(j)))));
  }
}
