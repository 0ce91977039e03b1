package org.tangentia.manifolds.internal;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Blocks;
import org.tangentia.spi.Context;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/** A product of manifolds. A point is its parts' entries, one after another; metrics add up. */
final class Product implements Manifold {
  private final List<Manifold> parts;
  private final Blocks blocks;

  /** The copies in a power have no names, since some powers keep no copies. */
  private final boolean isNamed;

  Product(SortedMap<String, Manifold> named, boolean isNamed) {
    Map<String, Shape> shapes = new HashMap<>();
    named.forEach((name, part) -> shapes.put(name, part.shape()));
    this.parts = List.copyOf(named.values());
    this.blocks = new Blocks(shapes);
    this.isNamed = isNamed;
  }

  private <T> List<T> each(IntFunction<T> part) {
    return IntStream.range(0, parts.size()).mapToObj(part).toList();
  }

  /** Returns the parts' abilities, if every part has one. */
  private <T> Optional<List<T>> all(IntFunction<Optional<T>> ability) {
    List<T> present = each(ability).stream().flatMap(Optional::stream).toList();
    return present.size() == parts.size() ? Optional.of(present) : Optional.empty();
  }

  @Override
  public Shape shape() {
    return blocks.shape();
  }

  @Override
  public Optional<Blocks> blocks() {
    return isNamed ? Optional.of(blocks) : Optional.empty();
  }

  @Override
  public long dimension() {
    return parts.stream().mapToLong(Manifold::dimension).sum();
  }

  @Override
  public boolean isEmbedded() {
    return parts.stream().allMatch(Manifold::isEmbedded);
  }

  @Override
  public Space at(DMatrixRMaj x) {
    return new Space(x, each(i -> parts.get(i).at(blocks.get(x, i))));
  }

  private List<TangentSpace> spacesOf(TangentSpace space) {
    return (space instanceof Space own ? own : at(space.point())).spaces;
  }

  @Override
  public Retraction retraction() {
    return (space, p) -> {
      List<TangentSpace> spaces = spacesOf(space);
      List<Retraction.Curve> curves =
          each(i -> parts.get(i).retraction().curve(spaces.get(i), blocks.get(p, i)));
      return new Retraction.Curve() {
        @Override
        public Retraction.Step at(double alpha) {
          return step(each(i -> curves.get(i).at(alpha)));
        }

        @Override
        public Optional<DMatrixRMaj> acceleration() {
          return all(i -> curves.get(i).acceleration()).map(known -> blocks.join(known::get));
        }
      };
    };
  }

  private Retraction.Step step(List<Retraction.Step> steps) {
    DMatrixRMaj end = blocks.join(i -> steps.get(i).point());
    return new Retraction.Step() {
      @Override
      public DMatrixRMaj point() {
        return end;
      }

      @Override
      public DMatrixRMaj transport(TangentSpace target, DMatrixRMaj v) {
        List<TangentSpace> targets = spacesOf(target);
        return blocks.join(i -> steps.get(i).transport(targets.get(i), blocks.get(v, i)));
      }
    };
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return blocks.join(i -> parts.get(i).randomPoint(random));
  }

  @Override
  public double error(DMatrixRMaj x) {
    return Collections.max(errors(x));
  }

  private List<Double> errors(DMatrixRMaj x) {
    return each(i -> parts.get(i).error(blocks.get(x, i)));
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    return blocks.join(i -> parts.get(i).projectPoint(blocks.get(x, i)));
  }

  @Override
  public String defect(DMatrixRMaj x) {
    int worst = errors(x).indexOf(error(x));
    return "in part "
        + (isNamed ? blocks.names().get(worst) : Integer.toString(worst + 1))
        + ", "
        + parts.get(worst).defect(blocks.get(x, worst));
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return all(i -> parts.get(i).geodesics())
        .flatMap(
            known ->
                Curves.geodesics(
                    this,
                    (x, u) ->
                        blocks.join(i -> known.get(i).exp(blocks.get(x, i), blocks.get(u, i))),
                    (x, y) ->
                        blocks.join(i -> known.get(i).log(blocks.get(x, i), blocks.get(y, i)))));
  }

  final class Space implements TangentSpace {
    private final DMatrixRMaj x;
    private final List<TangentSpace> spaces;

    Space(DMatrixRMaj x, List<TangentSpace> spaces) {
      this.x = x;
      this.spaces = spaces;
    }

    @Override
    public DMatrixRMaj point() {
      return x;
    }

    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return blocks.join(i -> spaces.get(i).project(blocks.get(ambient, i)));
    }

    @Override
    public DMatrixRMaj metric(DMatrixRMaj u) {
      return blocks.join(i -> spaces.get(i).metric(blocks.get(u, i)));
    }

    @Override
    public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
      return blocks.join(i -> spaces.get(i).gradient(blocks.get(euclideanGradient, i)));
    }

    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      return all(i -> spaces.get(i).hessian(blocks.get(euclideanGradient, i)))
          .map(
              convert ->
                  (u, product) ->
                      blocks.join(
                          i -> convert.get(i).apply(blocks.get(u, i), blocks.get(product, i))));
    }

    @Override
    public Optional<DMatrixRMaj> inward(DMatrixRMaj euclideanGradient) {
      List<Optional<DMatrixRMaj>> ways =
          each(i -> spaces.get(i).inward(blocks.get(euclideanGradient, i)));
      return ways.stream().allMatch(Optional::isEmpty)
          ? Optional.empty()
          : Optional.of(blocks.join(i -> ways.get(i).orElseGet(spaces.get(i).point()::createLike)));
    }

    @Override
    public double scale() {
      return Math.sqrt(spaces.stream().mapToDouble(space -> Math.pow(space.scale(), 2)).sum());
    }
  }

  /** Provides {@code product}. */
  public static final class Factory extends ManifoldProvider {
    private static final Setting<Map<String, Manifold>> PARTS =
        Setting.manifolds("parts", "the manifolds by name; a point has them in alphabetical order");

    public Factory() {
      super("product", "Several manifolds at once", PARTS);
    }

    @Override
    public Manifold create(Context context) {
      Map<String, Manifold> named = context.get(PARTS);
      Shapes.checked(
          named.values().stream().mapToLong(part -> part.shape().size()).sum(), 1, context, PARTS);
      return new Product(new TreeMap<>(named), true);
    }
  }

  /** Provides {@code power}. */
  public static final class Power extends ManifoldProvider {
    private static final Setting<Manifold> FACTOR =
        Setting.manifold("factor", "the manifold of each copy");
    private static final Setting<Integer> COUNT =
        Setting.integerAtLeast("count", 1, "the number of copies");

    /** The objects that a solve holds for each copy, beside its entries. */
    private static final int BYTES_PER_COPY = 1000;

    public Power() {
      super("power", "Copies of one manifold, stacked one below the other", FACTOR, COUNT);
    }

    @Override
    public Manifold create(Context context) {
      Manifold factor = context.get(FACTOR);
      int count = context.get(COUNT);
      Shapes.checked(
          (long) count * factor.shape().rows(), factor.shape().columns(), context, COUNT);
      return factor
          .power(count)
          .orElseGet(
              () -> {
                long needed = (long) BYTES_PER_COPY * count;
                if (needed > Runtime.getRuntime().maxMemory()) {
                  throw context.invalid(
                      COUNT,
                      "needs at least "
                          + needed / 1_000_000
                          + " MB of memory for its copies; raise the heap with -Xmx");
                }
                SortedMap<String, Manifold> copies = new TreeMap<>();
                IntStream.rangeClosed(1, count)
                    .forEach(i -> copies.put(Integer.toString(i), factor));
                return new Product(copies, false);
              });
    }
  }
}
