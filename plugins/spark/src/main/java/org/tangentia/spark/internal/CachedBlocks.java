package org.tangentia.spark.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spark.SparkSamples;
import org.tangentia.spi.Backend;
import org.tangentia.spi.InputException;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Objective;
import scala.Tuple2;

/** Blocks of rows in the executors' memory, or on their disks where that is full. */
public final class CachedBlocks implements SparkSamples {
  private final JavaRDD<byte[]> blocks;
  private final JavaSparkContext context;
  private final long count;
  private final DMatrixRMaj firstRow;
  private final AtomicLong passes = new AtomicLong();

  private CachedBlocks(JavaRDD<byte[]> blocks, String source) {
    this.blocks = blocks;
    this.context = JavaSparkContext.fromSparkContext(blocks.context());
    Map<Integer, Long> counts = new TreeMap<>();
    blocks
        .mapPartitions(CachedBlocks::rowsByWidth)
        .collect()
        .forEach(part -> counts.merge(part._1(), part._2(), Long::sum));
    List<Integer> widths = List.copyOf(counts.keySet());
    if (widths.size() != 1) {
      throw widths.isEmpty()
          ? new InputException(source + ": there are no rows")
          : BlockPacker.unequalWidths(source, widths.get(0), widths.get(1));
    }
    this.count = counts.values().iterator().next();
    this.firstRow = CommonOps_DDRM.extractRow(BlockPacker.unpack(blocks.first()), 0, null);
  }

  private static Iterator<Tuple2<Integer, Long>> rowsByWidth(Iterator<byte[]> blocks) {
    Map<Integer, Long> counts = new TreeMap<>();
    blocks.forEachRemaining(
        block -> {
          DMatrixRMaj rows = BlockPacker.unpack(block);
          counts.merge(rows.numCols, (long) rows.numRows, Long::sum);
        });
    return counts.entrySet().stream()
        .map(part -> new Tuple2<>(part.getKey(), part.getValue()))
        .iterator();
  }

  public static SparkSamples of(Dataset<Row> rows, int[] chosen, String source) {
    JavaRDD<byte[]> blocks =
        rows.javaRDD()
            .mapPartitions(new BlockPacker(chosen, rows.columns(), source))
            .persist(StorageLevel.MEMORY_AND_DISK());
    boolean read = false;
    try {
      CachedBlocks samples = ReadErrors.translating(source, () -> new CachedBlocks(blocks, source));
      read = true;
      return samples;
    } finally {
      if (!read) {
        blocks.unpersist(false);
      }
    }
  }

  /** What is summed over the blocks, given the matrices that were broadcast. */
  interface BlockFunction extends Serializable {
    DMatrixRMaj of(DMatrixRMaj rows, List<DMatrixRMaj> given, Backend backend);
  }

  /** Makes one pass. It returns nothing if the share has no rows. */
  Optional<DMatrixRMaj> pass(MiniBatch batch, List<DMatrixRMaj> given, BlockFunction work) {
    passes.incrementAndGet();
    return PluginClasses.withContextLoader(() -> job(batch, given, work));
  }

  private Optional<DMatrixRMaj> job(MiniBatch batch, List<DMatrixRMaj> given, BlockFunction work) {
    Broadcast<ArrayList<DMatrixRMaj>> sent = context.broadcast(new ArrayList<>(given));
    try {
      Optional<DMatrixRMaj> sum =
          TreeReduction.sum(
              JavaPairRDD.fromJavaRDD(
                  blocks.mapPartitionsWithIndex(
                      (partition, own) -> sum(partition, own, batch, sent.value(), work), false)));
      if (sum.isPresent() && sum.get().numRows == 0) {
        throw new NumericalException("a decomposition failed on a block of rows");
      }
      return sum;
    } finally {
      sent.destroy();
    }
  }

  /** A step that is too long is no failure of the task, which Spark would run again. */
  private static Iterator<Tuple2<Integer, DMatrixRMaj>> sum(
      int partition,
      Iterator<byte[]> blocks,
      MiniBatch batch,
      List<DMatrixRMaj> given,
      BlockFunction work) {
    Backend backend = new EjmlBackend();
    DMatrixRMaj sum = null;
    try {
      for (int index = 0; blocks.hasNext(); index++) {
        DMatrixRMaj rows = batch.of(BlockPacker.unpack(blocks.next()), partition, index);
        if (rows.numRows > 0) {
          DMatrixRMaj part = work.of(rows, given, backend);
          sum = sum == null ? part : TreeReduction.add(sum, part);
        }
      }
    } catch (NumericalException tooLong) {
      sum = new DMatrixRMaj(0, 0);
    }
    return Stream.ofNullable(sum).map(all -> new Tuple2<>(partition, all)).iterator();
  }

  /** One row, from which the driver learns what a term offers. */
  DMatrixRMaj firstRow() {
    return firstRow;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public int width() {
    return firstRow.numCols;
  }

  @Override
  public long passes() {
    return passes.get();
  }

  @Override
  public DMatrixRMaj total(Summary summary) {
    PluginClasses.sendJarOf(context, summary.getClass());
    return pass(MiniBatch.ALL, List.of(), (rows, given, backend) -> summary.of(rows, backend))
        .orElseThrow();
  }

  @Override
  public Objective sum(Term term) {
    PluginClasses.sendJarOf(context, term.getClass());
    return new ClusterSum(this, term, MiniBatch.ALL);
  }

  @Override
  public void close() {
    blocks.unpersist(false);
  }
}
