package org.tangentia.spark.internal;

import java.security.CodeSource;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.InputException;
import org.tangentia.spi.PluginException;
import org.tangentia.spi.Samples;

/** Finds or starts the JVM's Spark session, and gives its executors the classes that they need. */
final class Sessions {
  private Sessions() {}

  /** A session that the host has started is taken as it is. */
  static synchronized SparkSession get(Optional<String> master, Map<String, String> options) {
    SparkSession.Builder builder = SparkSession.builder();
    if (SparkSession.getDefaultSession().isEmpty()
        || SparkSession.getDefaultSession().get().sparkContext().isStopped()) {
      SparkConf given = new SparkConf();
      options.forEach(given::set);
      master.ifPresent(given::setMaster);
      given.setIfMissing("spark.master", "local[*]").setIfMissing("spark.app.name", "Tangentia");
      // Left to itself, Spark cuts files by the cores that happen to be there, and sums would vary.
      given.setIfMissing("spark.sql.files.minPartitionNum", "16");
      // Doubles do not compress, and the checksums would slow each pass from disk.
      given.setIfMissing("spark.rdd.compress", "false");
      if (given.get("spark.master").startsWith("local")) {
        given
            .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
            .setIfMissing("spark.driver.host", "127.0.0.1")
            .setIfMissing("spark.ui.enabled", "false");
      }
      builder.config(given);
    }
    SparkSession session = builder.getOrCreate();
    JavaSparkContext context = JavaSparkContext.fromSparkContext(session.sparkContext());
    Stream.of(
            Sessions.class,
            Samples.class,
            DMatrixRMaj.class,
            CommonOps_DDRM.class,
            CommonOps_DSCC.class)
        .forEach(type -> ship(context, type));
    return session;
  }

  /** Adds the jar of a class, unless the executors are in this JVM or have a jar of that name. */
  static void ship(JavaSparkContext context, Class<?> type) {
    CodeSource code = type.getProtectionDomain().getCodeSource();
    String jar = code == null || code.getLocation() == null ? "" : code.getLocation().toString();
    String name = jar.substring(Math.max(0, jar.lastIndexOf('/')));
    if (!context.isLocal()
        && jar.startsWith("file:")
        && jar.endsWith(".jar")
        && scala.jdk.javaapi.CollectionConverters.asJava(context.sc().listJars()).stream()
            .noneMatch(known -> known.endsWith(name))) {
      context.addJar(jar);
    }
  }

  /** Works with this plugin's class loader as the thread's, from which Spark loads its parts. */
  static <T> T calling(Supplier<T> work) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    try {
      if (!sees(before)) {
        thread.setContextClassLoader(Sessions.class.getClassLoader());
      }
      return work.get();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  /** Turns Spark's complaints about the data into ours. It throws checked exceptions undeclared. */
  static <T> T reading(String source, Supplier<T> work) {
    try {
      return calling(work);
    } catch (Exception e) {
      throw explained(source, e);
    }
  }

  private static boolean sees(@Nullable ClassLoader loader) {
    try {
      return Class.forName(Sessions.class.getName(), false, loader).equals(Sessions.class);
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  private static RuntimeException explained(String source, Exception thrown) {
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
