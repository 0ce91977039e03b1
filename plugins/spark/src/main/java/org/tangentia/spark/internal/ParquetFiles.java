package org.tangentia.spark.internal;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Reads a Parquet file or a folder of them. Spark matches their columns by name, but takes the
 * names from one file: it drops the further columns of the others, and fills missing ones with
 * nulls. Both are refused here, for the columns that are read.
 */
final class ParquetFiles {
  private ParquetFiles() {}

  static Table read(SparkSession session, String location, List<String> choice) {
    Dataset<Row> rows = session.read().parquet(Globs.escapeExisting(session, location));
    List<String> names = List.of(rows.columns());
    List<Integer> chosen = Table.choose(choice, names, names.size(), location);
    String[] files = rows.inputFiles();
    if (files.length > 1) {
      boolean caseSensitive = Boolean.parseBoolean(session.conf().get("spark.sql.caseSensitive"));
      List<FileHeader> headers =
          FileHeader.readAll(
              session, files, (file, hadoop) -> columnNames(file, hadoop, caseSensitive));
      Set<String> chosenNames =
          chosen.stream().map(j -> key(names.get(j), caseSensitive)).collect(Collectors.toSet());
      // A chosen column that is in no file comes from the names of folders, such as year=2020.
      FileHeader.requireMatchable(
          headers,
          headers.stream()
              .flatMap(header -> header.names().stream())
              .filter(name -> choice.isEmpty() || chosenNames.contains(name))
              .distinct()
              .toList());
    }
    return new Table(rows, chosen, false);
  }

  private static List<String> columnNames(Path file, Configuration hadoop, boolean caseSensitive)
      throws IOException {
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(file, hadoop))) {
      return reader.getFileMetaData().getSchema().getFields().stream()
          .map(Type::getName)
          .map(name -> key(name, caseSensitive))
          .toList();
    }
  }

  /** Returns a name in the form in which Spark compares it. */
  private static String key(String name, boolean caseSensitive) {
    return caseSensitive ? name : name.toLowerCase(Locale.ROOT);
  }
}
