package org.tangentia.formats.internal.hdf5;

import io.jhdf.api.Dataset;
import java.lang.reflect.Array;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tangentia.formats.internal.Doubles;
import org.tangentia.formats.internal.Entries;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Messages;

/** The numbers of a dataset, with the last index fastest. */
final class DatasetNumbers implements Entries {
  static final DatasetNumbers NONE = new DatasetNumbers(List.of(new double[0]));

  /** A number is held as bytes, by the library, here, and in the matrix. */
  private static final int BYTES_PER_NUMBER = 4 * Double.BYTES;

  /** The real parts, and the imaginary ones if there are any. */
  private final List<double[]> parts;

  private DatasetNumbers(List<double[]> parts) {
    this.parts = parts;
  }

  static DatasetNumbers of(Dataset dataset, InputSource source, Consumer<String> notes) {
    double size =
        Arrays.stream(dataset.getDimensions())
            .asDoubleStream()
            .reduce(dataset.isCompound() ? 2 : 1, (a, b) -> a * b);
    source.requireMemory(
        0,
        "an array of " + Arrays.toString(dataset.getDimensions()),
        size,
        BYTES_PER_NUMBER * size);
    Object data = dataset.getData();
    List<?> members = data instanceof Map<?, ?> record ? complexParts(record) : List.of(data);
    List<double[]> parts = new ArrayList<>();
    for (Object member : members) {
      DoubleStream.Builder numbers = DoubleStream.builder();
      if (flatten(member, numbers)) {
        parts.add(numbers.build().toArray());
      }
    }
    if (parts.isEmpty()
        || parts.size() < members.size()
        || parts.get(0).length != dataset.getSize()) {
      throw source.error(
          0, Messages.quote(dataset.getName()) + " holds no numbers, but text or records");
    }
    if (Set.of(long.class, BigInteger.class).contains(dataset.getJavaType())
        && Arrays.stream(parts.get(0))
            .anyMatch(value -> Math.abs(value) >= Doubles.INTEGER_LIMIT)) {
      notes.accept(Doubles.roundingNote(source));
    }
    return new DatasetNumbers(parts);
  }

  /** MATLAB names the parts real and imag, and h5py r and i. Any other record gives none. */
  private static List<?> complexParts(Map<?, ?> members) {
    return Stream.of(List.of("real", "imag"), List.of("r", "i"))
        .filter(names -> members.keySet().equals(Set.copyOf(names)))
        .flatMap(
            names -> names.stream().<Object>map(name -> Objects.requireNonNull(members.get(name))))
        .toList();
  }

  /** Adds a number, or those of nested arrays. Returns false if it meets anything else. */
  private static boolean flatten(Object data, DoubleConsumer numbers) {
    if (data instanceof double[] doubles) {
      Arrays.stream(doubles).forEach(numbers);
    } else if (data instanceof Number number) {
      numbers.accept(number.doubleValue());
    } else if (data.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(data))
          .allMatch(k -> flatten(Array.get(data, k), numbers));
    } else if (data.equals("TRUE") || data.equals("FALSE")) {
      // That is how h5py stores a boolean.
      numbers.accept(data.equals("TRUE") ? 1 : 0);
    } else {
      return false;
    }
    return true;
  }

  boolean isComplex() {
    return parts.size() == 2;
  }

  int count() {
    return parts.get(0).length;
  }

  @Override
  public double at(int k, int part) {
    return part < parts.size() ? parts.get(part)[k] : 0;
  }
}
