package org.tangentia.spi;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * The named parts of a matrix, such as the factors of a point of a product. Their entries follow
 * one another, each part by rows. The whole has the parts' number of columns if they agree, and is
 * else one column. Joining the parts of a whole gives it back, bit for bit. Instances are
 * immutable.
 */
public final class Blocks {
  private final List<String> names;
  private final List<Shape> shapes;
  private final int[] starts;
  private final Shape shape;

  /** Lays out at least one part, in the order of {@link String#compareTo}, whatever the map's. */
  public Blocks(Map<String, Shape> parts) {
    names = parts.keySet().stream().sorted().toList();
    shapes = names.stream().map(name -> Objects.requireNonNull(parts.get(name))).toList();
    starts = new int[shapes.size() + 1];
    for (int i = 0; i < shapes.size(); i++) {
      starts[i + 1] = Math.toIntExact(starts[i] + shapes.get(i).size());
    }
    int first = shapes.get(0).columns();
    int columns = shapes.stream().allMatch(part -> part.columns() == first) ? first : 1;
    shape = new Shape(starts[shapes.size()] / columns, columns);
  }

  /** The names of the parts, in order. */
  public List<String> names() {
    return names;
  }

  /** The shape of the whole. */
  public Shape shape() {
    return shape;
  }

  /** Returns the shape of the named part. */
  public Shape shape(String name) {
    return shapes.get(index(name));
  }

  private int index(String name) {
    if (!names.contains(name)) {
      throw new IllegalArgumentException("no part is named '" + name + "'; there are " + names);
    }
    return names.indexOf(name);
  }

  /** Returns a copy of the named part. */
  public DMatrixRMaj get(DMatrixRMaj whole, String name) {
    return get(whole, index(name));
  }

  /** Returns a copy of the part with the given index. */
  public DMatrixRMaj get(DMatrixRMaj whole, int index) {
    require("the whole", whole, shape);
    Shape part = shapes.get(index);
    return DMatrixRMaj.wrap(
        part.rows(),
        part.columns(),
        Arrays.copyOfRange(whole.data, starts[index], starts[index + 1]));
  }

  /** Returns the whole whose part with index i is {@code parts.apply(i)}. */
  public DMatrixRMaj join(IntFunction<DMatrixRMaj> parts) {
    DMatrixRMaj whole = new DMatrixRMaj(shape.rows(), shape.columns());
    for (int i = 0; i < names.size(); i++) {
      DMatrixRMaj part = parts.apply(i);
      require(names.get(i), part, shapes.get(i));
      System.arraycopy(part.data, 0, whole.data, starts[i], starts[i + 1] - starts[i]);
    }
    return whole;
  }

  /** Returns the whole, given every part by name. */
  public DMatrixRMaj join(Map<String, DMatrixRMaj> parts) {
    if (!parts.keySet().equals(Set.copyOf(names))) {
      throw new IllegalArgumentException("the parts are " + names + ", not " + parts.keySet());
    }
    return join(i -> Objects.requireNonNull(parts.get(names.get(i))));
  }

  private static void require(String name, DMatrixRMaj matrix, Shape expected) {
    if (!Shape.of(matrix).equals(expected)) {
      throw new IllegalArgumentException(name + " is " + Shape.of(matrix) + ", not " + expected);
    }
  }
}
