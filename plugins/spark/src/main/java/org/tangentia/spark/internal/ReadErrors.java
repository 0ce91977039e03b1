package org.tangentia.spark.internal;

import java.util.Locale;
import java.util.function.Supplier;
import org.apache.spark.SparkThrowable;
import org.tangentia.spi.InputException;
import org.tangentia.spi.PluginException;

/** Translates the exceptions that Spark throws while it reads data. */
final class ReadErrors {
  private ReadErrors() {}

  /** Turns Spark's complaints about the data into ours. It throws checked exceptions undeclared. */
  static <T> T translating(String source, Supplier<T> work) {
    try {
      return PluginClasses.withContextLoader(work);
    } catch (Exception e) {
      throw translate(source, e);
    }
  }

  private static RuntimeException translate(String source, Exception thrown) {
    String ofData = null;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException ours) {
        return ours;
      }
      String condition =
          cause instanceof SparkThrowable known ? String.valueOf(known.getCondition()) : "";
      if (condition.matches(
          "(PATH_NOT_FOUND|UNABLE_TO_INFER_SCHEMA|MALFORMED_|FAILED_READ_FILE|CANNOT_READ_FILE).*")) {
        ofData = firstLine(cause);
      }
    }
    return ofData != null
        ? new InputException(source + ": " + ofData, thrown)
        : new PluginException("Spark could not read " + source + ": " + firstLine(thrown), thrown);
  }

  private static String firstLine(Throwable thrown) {
    return String.format(
        Locale.ROOT, "%.300s", String.valueOf(thrown.getMessage()).lines().findFirst().orElse(""));
  }
}
