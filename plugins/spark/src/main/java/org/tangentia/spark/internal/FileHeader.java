package org.tangentia.spark.internal;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.tangentia.spi.InputException;

/**
 * The column names of one file. For a CSV file without a header, they are the cells of its first
 * row.
 *
 * @param uri the file, as Spark's {@code inputFiles} and {@code input_file_name} give it
 */
record FileHeader(String uri, List<String> names) {
  /** An error shows this many characters of a header, which may have thousands of names. */
  private static final int MAX_SHOWN_LENGTH = 200;

  /** Reads the names of one file, on an executor. It returns none for an empty file. */
  interface Reader extends Serializable {
    List<String> names(Path file, Configuration hadoop) throws IOException;
  }

  /** Reads the headers in one Spark job, and sorts them by file name. Empty files are left out. */
  static List<FileHeader> readAll(SparkSession session, String[] uris, Reader reader) {
    SerializableConfiguration hadoop =
        new SerializableConfiguration(session.sessionState().newHadoopConf());
    boolean skipsCorruptFiles =
        Boolean.parseBoolean(session.conf().get("spark.sql.files.ignoreCorruptFiles"));
    List<String> files = Arrays.stream(uris).sorted().toList();
    // The results are arrays, because a host's session may use Kryo, which cannot write records.
    List<String[]> names =
        JavaSparkContext.fromSparkContext(session.sparkContext())
            .parallelize(files)
            .map(uri -> read(uri, hadoop.value(), reader, skipsCorruptFiles).toArray(String[]::new))
            .collect();
    return IntStream.range(0, files.size())
        .mapToObj(k -> new FileHeader(files.get(k), List.of(names.get(k))))
        .filter(header -> !header.names.isEmpty())
        .toList();
  }

  private static List<String> read(
      String uri, Configuration hadoop, Reader reader, boolean skipsCorruptFiles) {
    try {
      return reader.names(new Path(URI.create(uri)), hadoop);
    } catch (IOException | RuntimeException e) {
      // Parquet reports a file of another format with a plain RuntimeException.
      if (skipsCorruptFiles) {
        return List.of();
      }
      throw new InputException(fileName(uri) + ": cannot be read: " + e.getMessage(), e);
    }
  }

  /**
   * Requires each of the given names exactly once in every file. Files that all have the same
   * header need no matching, so their names may repeat, as those of a single file may.
   *
   * @param wanted names of which each occurs in at least one of the files
   */
  static void requireMatchable(List<FileHeader> headers, Collection<String> wanted) {
    if (allEqual(headers)) {
      return;
    }
    for (String name : wanted) {
      for (FileHeader header : headers) {
        int position = header.names.indexOf(name);
        if (position < 0) {
          FileHeader other =
              headers.stream().filter(file -> file.names.contains(name)).findFirst().orElseThrow();
          throw header.error(
              "has no column '%s', which %s has. The files are matched by column name, and this one has: %s"
                  .formatted(name, other.fileName(), header.shownNames()));
        }
        if (position != header.names.lastIndexOf(name)) {
          throw header.error(
              "has two columns named '%s', so they cannot be matched with those of the other files"
                  .formatted(name));
        }
      }
    }
  }

  static boolean allEqual(List<FileHeader> headers) {
    return headers.stream().allMatch(header -> header.names.equals(headers.get(0).names));
  }

  InputException error(String cause) {
    return new InputException(fileName() + ": " + cause);
  }

  /** The file as a user would write it: a local path, or an address without escapes. */
  String fileName() {
    return fileName(uri);
  }

  private static String fileName(String uri) {
    URI address = URI.create(uri);
    return "file".equals(address.getScheme()) ? address.getPath() : new Path(address).toString();
  }

  private String shownNames() {
    return String.format(Locale.ROOT, "%." + MAX_SHOWN_LENGTH + "s", String.join(", ", names))
        .replaceAll("\\p{C}", "?");
  }
}
