package org.tangentia.manifolds.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/** The providers of the manifolds that are made of {@link Spheres}. */
public final class SphereProviders {
  private SphereProviders() {}

  /** Provides {@code oblique}. */
  public static final class Oblique extends ManifoldProvider {
    private static final Setting<String> UNIT =
        Setting.choice("unit", List.of("columns", "rows"), "which vectors have norm 1");

    public Oblique() {
      super(
          "oblique",
          "Matrices whose columns, or rows, have norm 1",
          Sizes.ROWS,
          Sizes.COLUMNS,
          UNIT);
    }

    @Override
    public Manifold create(Context context) {
      Shape shape =
          Shapes.checked(context.get(Sizes.ROWS), context.get(Sizes.COLUMNS), context, Sizes.ROWS);
      return context.get(UNIT).equals("rows")
          ? Spheres.of(shape, shape.rows())
          : new Spheres(Subspace.all(shape), shape.columns(), 1, shape.columns());
    }
  }

  /** Provides {@code complex-circle}. */
  public static final class ComplexCircle extends ManifoldProvider {
    public ComplexCircle() {
      super("complex-circle", "Vectors of n complex numbers of modulus 1", Sizes.SIZE);
    }

    @Override
    public Manifold create(Context context) {
      return Spheres.of(
          Shapes.checked(context.get(Sizes.SIZE), 2, context, Sizes.SIZE), context.get(Sizes.SIZE));
    }
  }

  /** Provides {@code complex-sphere}. */
  public static final class ComplexSphere extends ManifoldProvider {
    public ComplexSphere() {
      super("complex-sphere", "Vectors of n complex numbers, with norm 1", Sizes.SIZE);
    }

    @Override
    public Manifold create(Context context) {
      return Spheres.of(Shapes.checked(context.get(Sizes.SIZE), 2, context, Sizes.SIZE), 1);
    }
  }

  /** Provides {@code subspace-sphere}. */
  public static final class WithinSubspace extends ManifoldProvider {
    private static final Setting<DMatrix> SPAN =
        Setting.matrix("span", "columns that span the subspace; they may be dependent");
    private static final Setting<Boolean> COMPLEMENT =
        Setting.flag("complement", "take the vectors orthogonal to the subspace instead")
            .orElse(false);

    public WithinSubspace() {
      super(
          "subspace-sphere",
          "Unit vectors within a subspace, or within its complement",
          SPAN,
          COMPLEMENT);
    }

    @Override
    public Manifold create(Context context) {
      Backend backend = context.backend();
      Backend.Svd svd = backend.svd(new DMatrixRMaj(context.get(SPAN)));
      int n = svd.u().numRows;
      double noise = n * Math.ulp(1.0) * svd.values().get(0);
      int rank =
          (int)
              Arrays.stream(svd.values().data, 0, svd.u().numCols)
                  .filter(value -> value > noise)
                  .count();
      boolean complement = context.get(COMPLEMENT);
      if (rank == (complement ? n : 0)) {
        throw context.invalid(SPAN, "has rank " + rank + ", which leaves no unit vector");
      }
      DMatrixRMaj q =
          rank == 0 ? new DMatrixRMaj(n, 1) : CommonOps_DDRM.extract(svd.u(), 0, n, 0, rank);
      UnaryOperator<DMatrixRMaj> inside =
          z -> backend.multiply(q, backend.multiplyTransposeA(q, z));
      Subspace space =
          new Subspace(
              new Shape(n, 1),
              complement ? n - rank : rank,
              complement ? z -> Matrices.add(z, -1, inside.apply(z)) : inside);
      return new Spheres(space, 1, n, 1);
    }
  }
}
