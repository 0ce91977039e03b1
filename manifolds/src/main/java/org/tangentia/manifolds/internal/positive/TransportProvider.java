package org.tangentia.manifolds.internal.positive;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.manifolds.internal.Messages;
import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Setting;

/** Provides the manifold {@code transport}: the interior of a transportation polytope. */
public final class TransportProvider extends ManifoldProvider {
  private static final Setting<DMatrixRMaj> ROW_SUMS = sums("row");
  private static final Setting<DMatrixRMaj> COLUMN_SUMS = sums("column");

  /** The two totals may differ by this share, as when the sums were printed with seven digits. */
  private static final double ROUNDING = 1e-6;

  public TransportProvider() {
    super("transport", "Positive matrices with given row and column sums", ROW_SUMS, COLUMN_SUMS);
  }

  private static Setting<DMatrixRMaj> sums(String line) {
    return Setting.vector(line + "-sums", "the sum of each " + line)
        .where(
            "positive numbers",
            sums -> sums.getNumElements() > 0 && CommonOps_DDRM.elementMin(sums) > 0);
  }

  @Override
  public Manifold create(Context context) {
    DMatrixRMaj rows = context.get(ROW_SUMS);
    DMatrixRMaj columns = context.get(COLUMN_SUMS);
    double total = Arrays.stream(rows.data).sum();
    double other = Arrays.stream(columns.data).sum();
    if (!(Math.abs(other - total) <= ROUNDING * total)) {
      throw context.invalid(
          COLUMN_SUMS,
          "add up to "
              + Messages.number(other)
              + ", but the row sums to "
              + Messages.number(total));
    }
    return new Multinomial(
        PointShapes.checked(rows.getNumElements(), columns.getNumElements(), context, ROW_SUMS),
        Optional.of(rows),
        Matrices.scale(total / other, columns),
        context.backend());
  }
}
