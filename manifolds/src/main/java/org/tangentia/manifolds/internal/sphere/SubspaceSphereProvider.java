package org.tangentia.manifolds.internal.sphere;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.manifolds.internal.euclidean.LinearSubspace;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/** Provides the manifold {@code subspace-sphere}. */
public final class SubspaceSphereProvider extends ManifoldProvider {
  private static final Setting<DMatrix> SPAN =
      Setting.matrix("span", "columns that span the subspace; they may be dependent");
  private static final Setting<Boolean> COMPLEMENT =
      Setting.flag("complement", "take the vectors orthogonal to the subspace instead")
          .orElse(false);

  public SubspaceSphereProvider() {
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
    // The usual tolerance of a numerical rank: n ε σ₁.
    double tolerance = n * Math.ulp(1.0) * svd.values().get(0);
    int rank =
        (int)
            Arrays.stream(svd.values().data, 0, svd.u().numCols)
                .filter(value -> value > tolerance)
                .count();
    boolean complement = context.get(COMPLEMENT);
    if (rank == (complement ? n : 0)) {
      throw context.invalid(SPAN, "has rank " + rank + ", which leaves no unit vector");
    }
    DMatrixRMaj q =
        rank == 0 ? new DMatrixRMaj(n, 1) : CommonOps_DDRM.extract(svd.u(), 0, n, 0, rank);
    UnaryOperator<DMatrixRMaj> ontoSpan =
        z -> backend.multiply(q, backend.multiplyTransposeA(q, z));
    LinearSubspace space =
        new LinearSubspace(
            new Shape(n, 1),
            complement ? n - rank : rank,
            complement ? z -> Matrices.add(z, -1, ontoSpan.apply(z)) : ontoSpan,
            x -> Optional.empty());
    return new SphereProduct(space, 1, n, 1);
  }
}
