package org.tangentia.manifolds.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Blocks;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The m × n matrices LRᵀ of rank k, as L stacked on R, with Mishra and Sepulchre's metric ⟨U, V⟩ =
 * tr(U_LᵀV_L RᵀR) + tr(U_RᵀV_R LᵀL). It makes the cost ‖LRᵀ − A‖² well conditioned, whatever the
 * singular values.
 *
 * <p>The vectors (LΛ, −RΛᵀ) do not change LRᵀ. A tangent vector is stored as the representative
 * that is orthogonal to them entrywise; the metric applies to the one that is orthogonal in the
 * metric.
 */
record FixedRank(Blocks parts, Field field) implements Manifold {
  @Override
  public Shape shape() {
    return parts.shape();
  }

  @Override
  public Optional<Blocks> blocks() {
    return Optional.of(parts);
  }

  @Override
  public long dimension() {
    return shape().size() - (long) shape().columns() * shape().columns();
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x);
  }

  @Override
  public Retraction retraction() {
    return new EuclideanAddition();
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return Matrices.gaussian(shape(), random);
  }

  @Override
  public double error(DMatrixRMaj x) {
    boolean full =
        IntStream.range(0, 2)
            .mapToObj(i -> field.backend().gram(parts.get(x, i)))
            .allMatch(
                gram -> Matrices.isFinite(gram) && field.backend().cholesky(gram).isPresent());
    return full ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return "a factor's rank is below " + shape().columns();
  }

  /** One factor F, with the spectrum of FᵀF and that matrix's inverse. */
  private record Side(
      DMatrixRMaj factor, DMatrixRMaj gram, Spectrum spectrum, DMatrixRMaj inverse) {}

  private final class Space implements TangentSpace {
    private final DMatrixRMaj x;
    private final List<Side> sides = new ArrayList<>();

    Space(DMatrixRMaj x) {
      this.x = x;
    }

    @Override
    public DMatrixRMaj point() {
      return x;
    }

    private Side side(int i) {
      while (sides.size() <= i) {
        DMatrixRMaj factor = parts.get(x, sides.size());
        DMatrixRMaj gram = field.backend().gram(factor);
        Spectrum spectrum = field.spectrum(gram);
        if (!(spectrum.least() > 0)) {
          throw new NumericalException("a factor has lost rank");
        }
        sides.add(new Side(factor, gram, spectrum, spectrum.apply(value -> 1 / value)));
      }
      return sides.get(i);
    }

    /** Returns FᵀU for one factor and its part of u. */
    private DMatrixRMaj overlap(int i, DMatrixRMaj u) {
      return field.adjointTimes(side(i).factor(), parts.get(u, i));
    }

    /** Returns LᵀZ_L − Z_RᵀR. */
    private DMatrixRMaj imbalance(DMatrixRMaj z) {
      return Matrices.add(overlap(0, z), -1, transpose(overlap(1, z)));
    }

    /** Returns u − (LΛ, −RΛᵀ). */
    private DMatrixRMaj less(DMatrixRMaj u, DMatrixRMaj lambda) {
      return parts.join(
          i ->
              field.less(
                  parts.get(u, i),
                  side(i).factor(),
                  i == 0 ? lambda : Matrices.scale(-1, transpose(lambda))));
    }

    /** Solves LᵀLΛ + ΛRᵀR = LᵀZ_L − Z_RᵀR. */
    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      Backend.Eigen left = side(0).spectrum().eigen();
      Backend.Eigen right = side(1).spectrum().eigen();
      DMatrixRMaj c = imbalance(ambient);
      DMatrixRMaj lambda = field.adjointTimes(left.vectors(), field.times(c, right.vectors()));
      for (int i = 0; i < c.numRows; i++) {
        for (int j = 0; j < c.numCols; j++) {
          lambda.set(i, j, lambda.get(i, j) / (left.values().get(i) + right.values().get(j)));
        }
      }
      return less(
          ambient,
          field.backend().multiplyTransposeB(field.times(left.vectors(), lambda), right.vectors()));
    }

    /** Returns the Λ of u's vertical part in the metric. */
    private DMatrixRMaj vertical(DMatrixRMaj u) {
      DMatrixRMaj fromLeft = field.times(side(0).inverse(), overlap(0, u));
      DMatrixRMaj fromRight = field.times(side(1).inverse(), overlap(1, u));
      return Matrices.combine(0.5, fromLeft, -0.5, transpose(fromRight));
    }

    @Override
    public DMatrixRMaj metric(DMatrixRMaj u) {
      DMatrixRMaj h = less(u, vertical(u));
      return parts.join(i -> field.times(parts.get(h, i), side(1 - i).gram()));
    }

    private DMatrixRMaj raise(DMatrixRMaj covector) {
      return parts.join(i -> field.times(parts.get(covector, i), side(1 - i).inverse()));
    }

    @Override
    public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
      return project(raise(project(euclideanGradient)));
    }

    /**
     * ⟨Hess f[U], V⟩ = D²f[U, V] − ⟨Γ(U, V), grad f⟩, with Γ from Koszul's formula, for horizontal
     * U and V. Stored vectors differ from those by some (LΛ, −RΛᵀ), along which an invariant f has
     * ∇f change by (−∇_L f Λᵀ, ∇_R f Λ).
     */
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      DMatrixRMaj invariant = project(euclideanGradient);
      DMatrixRMaj g = raise(invariant);
      return Optional.of(
          (u, product) -> {
            DMatrixRMaj lambda = vertical(u);
            DMatrixRMaj omega =
                Matrices.add(
                    christoffel(less(u, lambda), g),
                    1,
                    parts.join(
                        i ->
                            field.times(
                                parts.get(invariant, i),
                                i == 0 ? Matrices.scale(-1, transpose(lambda)) : lambda)));
            DMatrixRMaj k =
                Matrices.add(
                    imbalance(omega),
                    1,
                    Matrices.add(
                        field.adjointTimes(parts.get(u, 0), parts.get(invariant, 0)),
                        -1,
                        field.adjointTimes(parts.get(invariant, 1), parts.get(u, 1))));
            // The covector V ↦ ⟨vertical(V), K⟩.
            DMatrixRMaj ofVertical =
                parts.join(
                    i ->
                        field.times(
                            side(i).factor(),
                            field.times(
                                side(i).inverse(),
                                i == 0
                                    ? Matrices.scale(0.5, k)
                                    : Matrices.scale(-0.5, transpose(k)))));
            return gradient(Matrices.add(Matrices.add(product, -1, omega), 1, ofVertical));
          });
    }

    /** Returns the covector V ↦ ⟨Γ(U, V), G⟩. */
    private DMatrixRMaj christoffel(DMatrixRMaj u, DMatrixRMaj g) {
      return parts.join(
          i -> {
            int other = 1 - i;
            DMatrixRMaj mixed =
                Matrices.sym(field.adjointTimes(parts.get(u, other), parts.get(g, other)));
            DMatrixRMaj sum =
                Matrices.add(
                    field.times(parts.get(g, i), Matrices.sym(overlap(other, u))),
                    1,
                    field.times(side(i).factor(), mixed));
            return field.less(sum, parts.get(u, i), Matrices.sym(overlap(other, g)));
          });
    }

    /** About ‖LRᵀ‖. */
    @Override
    public double scale() {
      return Math.sqrt(Matrices.dot(side(0).gram(), side(1).gram()));
    }
  }

  private static DMatrixRMaj transpose(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(a, null);
  }

  /** Provides {@code fixed-rank}. */
  public static final class Factory extends ManifoldProvider {
    public Factory() {
      super(
          "fixed-rank",
          "Matrices LR' of rank k, as the factor L stacked on R",
          Sizes.ROWS,
          Sizes.COLUMNS,
          Sizes.RANK);
    }

    @Override
    public Manifold create(Context context) {
      int rows = context.get(Sizes.ROWS);
      int columns = context.get(Sizes.COLUMNS);
      int k = Sizes.atMost(Sizes.RANK, rows < columns ? Sizes.ROWS : Sizes.COLUMNS, context);
      Shapes.checked((long) rows + columns, k, context, Sizes.RANK);
      return new FixedRank(
          new Blocks(
              new TreeMap<>(Map.of("left", new Shape(rows, k), "right", new Shape(columns, k)))),
          Field.real(context));
    }
  }
}
