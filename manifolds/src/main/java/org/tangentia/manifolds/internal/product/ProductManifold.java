package org.tangentia.manifolds.internal.product;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.linalg.TangentBasis;
import org.tangentia.manifolds.internal.BasisBuilder;
import org.tangentia.manifolds.internal.ClosedFormGeodesics;
import org.tangentia.spi.Blocks;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The Cartesian product of manifolds, with the sum of their metrics. A point holds the entries of
 * its parts one after another, in the layout of {@link Blocks}. Every operation acts on each part
 * by itself.
 */
public final class ProductManifold implements Manifold {
  /**
   * Each part's curvature costs a Hessian product of the whole. More parts than this choose their
   * charts as for a linear cost. Every chart serves the stopping test away from an edge.
   */
  private static final int MOST_CURVATURES = 100;

  private final List<Manifold> parts;
  private final Blocks blocks;

  /**
   * Whether users see the parts by name. The copies in a power have no names, because other powers
   * are one array with no parts, and all powers should look alike.
   */
  private final boolean isNamed;

  public ProductManifold(SortedMap<String, Manifold> named, boolean isNamed) {
    Map<String, Shape> shapes = new HashMap<>();
    named.forEach((name, part) -> shapes.put(name, part.shape()));
    Map<String, Blocks> inner = new HashMap<>();
    if (isNamed) {
      named.forEach((name, part) -> part.blocks().ifPresent(own -> inner.put(name, own)));
    }
    this.parts = List.copyOf(named.values());
    this.blocks = new Blocks(shapes, inner);
    this.isNamed = isNamed;
  }

  private <T> List<T> mapParts(IntFunction<T> part) {
    return IntStream.range(0, parts.size()).mapToObj(part).toList();
  }

  /** Returns an optional operation of each part, or nothing if some part lacks it. */
  private <T> Optional<List<T>> ifAllPresent(IntFunction<Optional<T>> operation) {
    List<T> present = mapParts(operation).stream().flatMap(Optional::stream).toList();
    return present.size() == parts.size() ? Optional.of(present) : Optional.empty();
  }

  @Override
  public OptionalInt stackSize(String part) {
    if (!isNamed) {
      return OptionalInt.of(parts.size());
    }
    int index = blocks.names().indexOf(part);
    if (index >= 0) {
      return parts.get(index).stackSize("");
    }
    return IntStream.range(0, parts.size())
        .filter(i -> part.startsWith(blocks.names().get(i) + "."))
        .flatMap(
            i ->
                parts.get(i).stackSize(part.substring(blocks.names().get(i).length() + 1)).stream())
        .findFirst();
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
  public TangentSpace at(DMatrixRMaj x) {
    return spaceAt(x);
  }

  private Space spaceAt(DMatrixRMaj x) {
    return new Space(x, mapParts(i -> parts.get(i).at(blocks.get(x, i))));
  }

  private List<TangentSpace> spacesOf(TangentSpace space) {
    return (space instanceof Space own ? own : spaceAt(space.point())).spaces;
  }

  @Override
  public Retraction retraction() {
    return (space, p) -> {
      List<TangentSpace> spaces = spacesOf(space);
      List<Retraction.Curve> curves =
          mapParts(i -> parts.get(i).retraction().curve(spaces.get(i), blocks.get(p, i)));
      return new Retraction.Curve() {
        @Override
        public Retraction.Step at(double alpha) {
          return step(mapParts(i -> curves.get(i).at(alpha)));
        }

        @Override
        public Optional<DMatrixRMaj> acceleration() {
          return ifAllPresent(i -> curves.get(i).acceleration())
              .map(known -> blocks.join(known::get));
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
    return mapParts(i -> parts.get(i).error(blocks.get(x, i)));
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
    return ifAllPresent(i -> parts.get(i).geodesics())
        .flatMap(
            known ->
                ClosedFormGeodesics.of(
                    this,
                    (x, u) ->
                        blocks.join(i -> known.get(i).exp(blocks.get(x, i), blocks.get(u, i))),
                    (x, y) ->
                        blocks.join(i -> known.get(i).log(blocks.get(x, i), blocks.get(y, i)))));
  }

  private final class Space implements TangentSpace {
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
      return ifAllPresent(i -> spaces.get(i).hessian(blocks.get(euclideanGradient, i)))
          .map(this::byParts);
    }

    /** Offered if some part offers it, and every other part has a Riemannian Hessian. */
    @Override
    public Optional<Chart> chart(
        DMatrixRMaj euclideanGradient, ToDoubleFunction<DMatrixRMaj> curvature) {
      List<Optional<Chart>> own =
          mapParts(
              i ->
                  spaces.get(i).chart(blocks.get(euclideanGradient, i), curvatureIn(i, curvature)));
      if (own.stream().allMatch(Optional::isEmpty)) {
        return Optional.empty();
      }
      return ifAllPresent(
              i -> own.get(i).or(() -> retractionChart(i, blocks.get(euclideanGradient, i))))
          .map(
              charts ->
                  new Chart(
                      u -> blocks.join(i -> charts.get(i).point().apply(blocks.get(u, i))),
                      byParts(mapParts(i -> charts.get(i).hessian())),
                      preconditioner(charts)));
    }

    /** Offered if some chart has one. The other parts use their metrics. */
    private Optional<UnaryOperator<DMatrixRMaj>> preconditioner(List<Chart> charts) {
      return charts.stream().allMatch(chart -> chart.preconditioner().isEmpty())
          ? Optional.empty()
          : Optional.of(
              g ->
                  blocks.join(
                      i ->
                          charts
                              .get(i)
                              .preconditioner()
                              .orElse(spaces.get(i)::gradient)
                              .apply(blocks.get(g, i))));
    }

    /** Restricts the cost's curvature to part i. */
    private ToDoubleFunction<DMatrixRMaj> curvatureIn(
        int i, ToDoubleFunction<DMatrixRMaj> curvature) {
      return parts.size() > MOST_CURVATURES
          ? u -> 0
          : u ->
              curvature.applyAsDouble(
                  blocks.join(k -> k == i ? u : spaces.get(k).point().createLike()));
    }

    /** Returns part i's retraction, with the H[u] for which tr(H[u]ᵀv) = ⟨Hess f[u], v⟩. */
    private Optional<Chart> retractionChart(int i, DMatrixRMaj euclideanGradient) {
      TangentSpace part = spaces.get(i);
      return part.hessian(euclideanGradient)
          .map(
              convert ->
                  new Chart(
                      u -> parts.get(i).retraction().curve(part, u).at(1).point(),
                      (u, product) -> part.metric(convert.apply(u, product)),
                      Optional.empty()));
    }

    private BinaryOperator<DMatrixRMaj> byParts(List<BinaryOperator<DMatrixRMaj>> convert) {
      return (u, product) ->
          blocks.join(i -> convert.get(i).apply(blocks.get(u, i), blocks.get(product, i)));
    }

    @Override
    public Optional<DMatrixSparseCSC> basis() {
      BasisBuilder basis = new BasisBuilder(x);
      int offset = 0;
      for (TangentSpace part : spaces) {
        Optional<TangentBasis> block = TangentBasis.of(part);
        if (block.isEmpty() || basis.isTooLarge()) {
          return Optional.empty();
        }
        basis.addBlock(block.get().matrix(), offset);
        offset += part.point().getNumElements();
      }
      return basis.build();
    }

    @Override
    public Optional<DMatrixRMaj> inward(DMatrixRMaj euclideanGradient) {
      List<Optional<DMatrixRMaj>> directions =
          mapParts(i -> spaces.get(i).inward(blocks.get(euclideanGradient, i)));
      return directions.stream().allMatch(Optional::isEmpty)
          ? Optional.empty()
          : Optional.of(
              blocks.join(i -> directions.get(i).orElseGet(spaces.get(i).point()::createLike)));
    }

    @Override
    public double scale() {
      return Math.sqrt(spaces.stream().mapToDouble(space -> Math.pow(space.scale(), 2)).sum());
    }
  }
}
