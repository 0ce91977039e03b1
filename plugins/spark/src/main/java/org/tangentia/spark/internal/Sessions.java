package org.tangentia.spark.internal;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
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
        .forEach(type -> PluginClasses.sendJarOf(context, type));
    return session;
  }
}
