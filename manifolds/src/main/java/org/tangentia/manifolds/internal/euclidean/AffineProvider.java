package org.tangentia.manifolds.internal.euclidean;

import java.util.Arrays;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/** Provides the manifold {@code affine}. */
public final class AffineProvider extends ManifoldProvider {
  private static final Setting<DMatrix> MATRIX =
      Setting.matrix("matrix", "A, with a row per equation; they may be dependent");
  private static final Setting<DMatrix> TARGET =
      Setting.matrix("target", "B. One column serves all columns of X. Left out, 0").optional();
  private static final Setting<Integer> COLUMNS =
      Setting.integerAtLeast("columns", 1, "the columns of X. Left out, those of the target")
          .optional();

  /** Dependent equations may disagree by this share, as when their numbers were rounded. */
  private static final double CONSISTENT = 1e-9;

  public AffineProvider() {
    super("affine", "The solutions X of AX = B", MATRIX, TARGET, COLUMNS);
  }

  @Override
  public Manifold create(Context context) {
    DMatrixRMaj a = new DMatrixRMaj(context.get(MATRIX));
    DMatrixRMaj given =
        context.find(TARGET).map(DMatrixRMaj::new).orElse(new DMatrixRMaj(a.numRows, 1));
    int columns = context.find(COLUMNS).orElse(given.numCols);
    if (given.numRows != a.numRows || (given.numCols != 1 && given.numCols != columns)) {
      throw context.invalid(
          TARGET, "is " + Shape.of(given) + ", but AX is " + new Shape(a.numRows, columns));
    }
    PointShapes.checked(a.numCols, columns, context, MATRIX);
    DMatrixRMaj b = new DMatrixRMaj(a.numRows, columns);
    Arrays.setAll(b.data, k -> given.get(k / columns, k % columns % given.numCols));
    // The rank must not depend on the units of the equations.
    double[] sizes = new double[a.numRows];
    Arrays.setAll(sizes, i -> Matrices.norm(CommonOps_DDRM.extractRow(a, i, null)));
    Arrays.setAll(sizes, i -> sizes[i] > 0 ? sizes[i] : 1);
    CommonOps_DDRM.divideRows(sizes, a);
    CommonOps_DDRM.divideRows(sizes, b);

    Backend backend = context.backend();
    Backend.Svd svd = backend.svd(CommonOps_DDRM.transpose(a, null));
    DMatrixRMaj rowSpace = LinearSubspace.span(svd);
    double[] inverses = new double[svd.u().numCols];
    Arrays.setAll(inverses, k -> k < rowSpace.numCols ? 1 / svd.values().get(k) : 0);
    DMatrixRMaj nearest =
        backend.multiply(
            Matrices.scaleColumns(svd.u(), inverses), backend.multiplyTransposeA(svd.v(), b));
    if (!(Matrices.norm(backend.multiplyAdd(-1, a, nearest, b))
        <= CONSISTENT * (Matrices.norm(b) + Matrices.norm(nearest)))) {
      throw context.invalid(TARGET, "contradicts the matrix: AX = B has no solution");
    }
    return rowSpace.numCols == a.numCols
        ? ConstantProvider.at(nearest)
        : new AffineSubspace(LinearSubspace.ofSpan(rowSpace, true, columns, backend), nearest);
  }
}
