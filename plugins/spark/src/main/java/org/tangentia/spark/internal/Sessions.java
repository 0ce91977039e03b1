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
  /**
   * By default Spark splits files by the number of cores, so the rounding of sums would depend on
   * the machine. A fixed number avoids that, and still occupies a small cluster.
   */
  private static final int MIN_PARTITIONS = 16;

  private Sessions() {}

  /**
   * Returns the session. One that the host has already started keeps its own master and options.
   */
  static synchronized SparkSession get(Optional<String> master, Map<String, String> options) {
    SparkSession.Builder builder = SparkSession.builder();
    if (SparkSession.getDefaultSession().isEmpty()
        || SparkSession.getDefaultSession().get().sparkContext().isStopped()) {
      SparkConf conf = new SparkConf();
      options.forEach(conf::set);
      master.ifPresent(conf::setMaster);
      conf.setIfMissing("spark.master", "local[*]").setIfMissing("spark.app.name", "Tangentia");
      conf.setIfMissing("spark.sql.files.minPartitionNum", Integer.toString(MIN_PARTITIONS));
      // Doubles do not compress, and the checksums would slow each pass from disk.
      conf.setIfMissing("spark.rdd.compress", "false");
      if (conf.get("spark.master").startsWith("local")) {
        conf.setIfMissing("spark.driver.bindAddress", "127.0.0.1")
            .setIfMissing("spark.driver.host", "127.0.0.1")
            .setIfMissing("spark.ui.enabled", "false");
      }
      builder.config(conf);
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
