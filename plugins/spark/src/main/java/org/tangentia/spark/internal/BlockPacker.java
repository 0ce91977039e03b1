package org.tangentia.spark.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Row;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.InputException;

/**
 * Packs some columns of rows into blocks. A block is bytes, which Spark can spill to disk and read
 * back with one copy: the width as a double, and then the entries by rows.
 */
final class BlockPacker implements FlatMapFunction<Iterator<Row>, byte[]> {
  private static final long serialVersionUID = 1;

  /**
   * A block of 128 KiB stays in the cache of a core, together with the matrices that a term makes
   * of it.
   */
  private static final int BLOCK_ENTRIES = 1 << 14;

  private final int[] chosen;
  private final String[] names;
  private final String source;

  BlockPacker(int[] chosen, String[] names, String source) {
    this.chosen = chosen;
    this.names = names;
    this.source = source;
  }

  static DMatrixRMaj unpack(byte[] block) {
    DoubleBuffer numbers = ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    int width = (int) numbers.get();
    DMatrixRMaj rows = new DMatrixRMaj(numbers.remaining() / width, width);
    numbers.get(rows.data);
    return rows;
  }

  @Override
  public Iterator<byte[]> call(Iterator<Row> rows) {
    return Stream.generate(() -> rows).takeWhile(Iterator::hasNext).map(this::pack).iterator();
  }

  private byte[] pack(Iterator<Row> rows) {
    double[] first = numbers(rows.next());
    ByteBuffer bytes =
        ByteBuffer.allocate(
                Double.BYTES
                    + Double.BYTES * first.length * Math.max(1, BLOCK_ENTRIES / first.length))
            .order(ByteOrder.LITTLE_ENDIAN);
    DoubleBuffer block = bytes.asDoubleBuffer().put(first.length).put(first);
    while (block.hasRemaining() && rows.hasNext()) {
      double[] row = numbers(rows.next());
      if (row.length != first.length) {
        throw unequalWidths(source, first.length, row.length);
      }
      block.put(row);
    }
    return block.hasRemaining()
        ? Arrays.copyOf(bytes.array(), Double.BYTES * block.position())
        : bytes.array();
  }

  static InputException unequalWidths(String source, long one, long other) {
    return new InputException(source + ": one row has " + one + " numbers, and another " + other);
  }

  private double[] numbers(Row row) {
    DoubleStream.Builder numbers = DoubleStream.builder();
    for (int column : chosen) {
      add(row.get(column), column, numbers);
    }
    return numbers.build().toArray();
  }

  private void add(@Nullable Object cell, int column, DoubleStream.Builder numbers) {
    if (cell instanceof scala.collection.Seq<?> array && !array.isEmpty()) {
      scala.jdk.javaapi.CollectionConverters.asJava(array)
          .forEach(item -> add(item, column, numbers));
      return;
    }
    double value =
        cell instanceof Number number
            ? number.doubleValue()
            : cell instanceof String text ? parseNumber(text) : Double.NaN;
    if (!Double.isFinite(value)) {
      String shown =
          cell == null
              ? "an empty cell"
              : "\"" + String.format(Locale.ROOT, "%.40s", cell).replaceAll("\\p{C}", "?") + "\"";
      throw new InputException(
          source
              + ": column "
              + (column + 1)
              + " ("
              + names[column]
              + ") has "
              + shown
              + ", which is not a finite number");
    }
    numbers.add(value);
  }

  /**
   * Returns NaN for text that is no number. That includes "1d" and "1f", which Java would accept.
   */
  static double parseNumber(String text) {
    try {
      String bare = text.strip();
      return bare.isEmpty() || Character.isLetter(bare.charAt(bare.length() - 1))
          ? Double.NaN
          : Double.parseDouble(bare);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
