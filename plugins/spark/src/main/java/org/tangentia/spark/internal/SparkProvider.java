package org.tangentia.spark.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tangentia.spi.Context;
import org.tangentia.spi.Engine;
import org.tangentia.spi.EngineProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** Provides the engine {@code spark}. It loads none of Spark's classes until data is read. */
public final class SparkProvider extends EngineProvider {
  static final Setting<String> MASTER =
      Setting.text(
              "master",
              "Spark's master, such as local[2]; left out, that of spark-submit, or else local[*]")
          .optional();
  static final Setting<String> FORMAT =
      Setting.choice(
          "format",
          List.of("auto", "csv", "parquet"),
          "auto is parquet for a name that ends in .parquet or .pq");
  static final Setting<String> DELIMITER =
      Setting.text("delimiter", "what separates the cells of a CSV row").orElse(",");
  static final Setting<Boolean> HEADER =
      Setting.flag("header", "whether the first CSV row holds names; left out, if it has no number")
          .optional();
  private static final Setting<List<String>> OPTIONS =
      Setting.words("options", "settings for a new Spark session, each as KEY=VALUE")
          .where(
              "of the form KEY=VALUE",
              words -> words.stream().allMatch(word -> word.indexOf('=') > 0))
          .optional();

  static Map<String, String> options(Settings settings) {
    return settings.find(OPTIONS).orElse(List.of()).stream()
        .map(word -> word.split("=", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1], (earlier, later) -> later));
  }

  public SparkProvider() {
    super(
        "spark",
        "Keeps the rows of CSV or Parquet files on an Apache Spark cluster",
        MASTER,
        FORMAT,
        DELIMITER,
        HEADER,
        OPTIONS);
  }

  @Override
  public Engine create(Context context) {
    return new SparkEngine(context);
  }
}
