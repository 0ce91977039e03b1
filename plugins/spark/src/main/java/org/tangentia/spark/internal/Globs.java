package org.tangentia.spark.internal;

import java.io.IOException;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** Keeps Spark, which takes every path for a glob, from expanding names such as run[1].csv. */
final class Globs {
  private static final Pattern SPECIAL = Pattern.compile("[\\\\*?\\[\\]{}]");

  private Globs() {}

  /**
   * Returns a location as a glob. Its longest beginning that names an existing file or folder is
   * escaped, and the rest is left as a pattern, as in {@code run[1]/part-*.csv}.
   */
  static String escapeExisting(SparkSession session, String location) {
    Path whole = new Path(location);
    Configuration hadoop = session.sessionState().newHadoopConf();
    for (Path start = whole; start != null && isPattern(start); start = start.getParent()) {
      if (exists(start, hadoop)) {
        String literal = start.toUri().getPath();
        String rest = whole.toUri().getPath().substring(literal.length());
        String escaped = SPECIAL.matcher(literal).replaceAll("\\\\$0") + rest;
        return new Path(whole.toUri().getScheme(), whole.toUri().getAuthority(), escaped)
            .toString();
      }
    }
    return location;
  }

  private static boolean isPattern(Path path) {
    return SPECIAL.matcher(path.toUri().getPath()).find();
  }

  private static boolean exists(Path path, Configuration hadoop) {
    try {
      return path.getFileSystem(hadoop).exists(path);
    } catch (IOException e) {
      // A store may refuse a pattern as a name. Spark reports any other fault when it reads.
      return false;
    }
  }
}
