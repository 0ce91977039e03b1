package org.tangentia.directions.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;
import org.tangentia.spi.Trial;

/**
 * The BFGS direction, with a dense inverse Hessian.
 *
 * <p>With N entries in a tangent vector, the N × N matrix M takes covectors to vectors: H⁻¹[v] = M
 * metric(v). In that form M is symmetric in any metric, and a transport T takes it to TMTᵀ. The
 * update is skipped for a step without positive curvature.
 */
record Bfgs(Backend backend) implements DirectionRule {
  private static final String INVERSE = "inverse-hessian";

  /** How many N × N matrices are alive during an update. */
  private static final int COPIES = 3;

  @Override
  public DMatrixRMaj direction(Iterate x, Memory memory) {
    List<DMatrixRMaj> inverse = memory.matrices(INVERSE);
    TangentSpace space = x.space();
    if (!inverse.isEmpty()) {
      DMatrixRMaj p =
          space.project(Matrices.scale(-1, times(inverse.get(0), space.metric(x.gradient()))));
      if (space.inner(p, x.gradient()) < 0) {
        return p;
      }
      inverse.clear();
    }
    return Matrices.scale(-InitialScaling.factor(space, x.gradient()), x.gradient());
  }

  @Override
  public void update(Trial accepted, Memory memory) {
    List<DMatrixRMaj> inverse = memory.matrices(INVERSE);
    Optional<SecantPair> secant = SecantPair.of(accepted);
    TangentSpace space = accepted.end().space();
    Shape shape = Shape.of(accepted.line().direction());
    DMatrixRMaj m;
    if (!inverse.isEmpty()) {
      m = mapRows(inverse.remove(0), shape, accepted::transport);
      CommonOps_DDRM.transpose(m);
      m = mapRows(m, shape, accepted::transport);
    } else if (secant.isPresent()) {
      // The first H⁻¹ is γ·id with γ = ⟨s, y⟩/⟨y, y⟩; gradient() inverts the metric.
      double gamma = secant.get().curvature() / space.inner(secant.get().y(), secant.get().y());
      DMatrixRMaj identity = CommonOps_DDRM.identity((int) shape.size());
      m = mapRows(identity, shape, row -> Matrices.scale(gamma, space.gradient(row)));
    } else {
      return;
    }
    if (secant.isPresent()) {
      applyUpdate(m, secant.get(), space);
    }
    inverse.add(m);
  }

  /** M ← (I − ρsyᵀ)M(I − ρysᵀ) + ρssᵀ with ρ = 1/⟨s, y⟩, as M + swᵀ + wsᵀ. Modifies m. */
  private void applyUpdate(DMatrixRMaj m, SecantPair secant, TangentSpace space) {
    double rho = 1 / secant.curvature();
    DMatrixRMaj y = space.metric(secant.y());
    DMatrixRMaj my = times(m, y);
    double[] w =
        Matrices.combine(0.5 * rho * (1 + rho * Matrices.dot(y, my)), secant.s(), -rho, my).data;
    double[] s = secant.s().data;
    int n = m.numRows;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        m.data[i * n + j] += s[i] * w[j] + w[i] * s[j];
      }
    }
  }

  private DMatrixRMaj times(DMatrixRMaj m, DMatrixRMaj v) {
    DMatrixRMaj product = backend.multiply(m, DMatrixRMaj.wrap(m.numCols, 1, v.data));
    return DMatrixRMaj.wrap(v.numRows, v.numCols, product.data);
  }

  private static DMatrixRMaj mapRows(DMatrixRMaj m, Shape shape, UnaryOperator<DMatrixRMaj> map) {
    int n = m.numRows;
    DMatrixRMaj result = m.createLike();
    for (int i = 0; i < n; i++) {
      double[] row = Arrays.copyOfRange(m.data, i * n, (i + 1) * n);
      DMatrixRMaj image = map.apply(DMatrixRMaj.wrap(shape.rows(), shape.columns(), row));
      System.arraycopy(image.data, 0, result.data, i * n, n);
    }
    return result;
  }

  @Override
  public boolean isScaled() {
    return true;
  }

  @Override
  public void check(Problem problem) {
    double n = (double) problem.manifold().shape().size();
    double bytes = COPIES * n * n * Double.BYTES;
    double heap = (double) Runtime.getRuntime().maxMemory();
    if (n * n > Integer.MAX_VALUE - 8 || bytes > 0.6 * heap) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "its dense %.0f x %.0f matrix does not fit: it needs %.0f MiB, and the heap has %.0f MiB. Use direction = lbfgs.",
              n,
              n,
              bytes / 0x1p20,
              heap / 0x1p20));
    }
  }
}
