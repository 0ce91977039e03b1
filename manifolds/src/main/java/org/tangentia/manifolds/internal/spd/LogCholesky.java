package org.tangentia.manifolds.internal.spd;

import java.util.function.DoubleBinaryOperator;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * The log-Cholesky metric. Its coordinates are the entries of the upper triangular R with X = RᵀR,
 * with the logarithms of those on the diagonal.
 */
final class LogCholesky implements FlatCoordinates {
  private final SpdPoint x;
  private final DMatrixRMaj r;
  private final Backend backend;

  LogCholesky(DMatrixRMaj point, Backend backend) {
    this.backend = backend;
    x = new SpdPoint(point, backend);
    r = x.factor();
  }

  /** Returns the upper triangle of A, with f(aᵢᵢ, rᵢᵢ) on its diagonal. */
  private DMatrixRMaj upper(DMatrixRMaj a, DoubleBinaryOperator f) {
    DMatrixRMaj upper = a.createLike();
    for (int i = 0; i < a.numRows; i++) {
      upper.set(i, i, f.applyAsDouble(a.get(i, i), r.get(i, i)));
      for (int j = i + 1; j < a.numCols; j++) {
        upper.set(i, j, a.get(i, j));
      }
    }
    return upper;
  }

  /** Returns the derivative of R along U. */
  private DMatrixRMaj factorChange(DMatrixRMaj u) {
    return backend.multiply(upper(x.whiten(u), (entry, pivot) -> entry / 2), r);
  }

  /** The adjoint of {@link #factorChange}. */
  private DMatrixRMaj adjoint(DMatrixRMaj w) {
    DMatrixRMaj half =
        backend.solveUpper(r, upper(backend.multiplyTransposeB(w, r), (entry, pivot) -> entry / 2));
    return Matrices.sym(backend.solveUpper(r, CommonOps_DDRM.transpose(half, null)));
  }

  @Override
  public DMatrixRMaj value() {
    return upper(r, (entry, pivot) -> Math.log(entry));
  }

  @Override
  public DMatrixRMaj pointWith(DMatrixRMaj coordinates) {
    return backend.gram(upper(coordinates, (entry, pivot) -> Math.exp(entry)));
  }

  @Override
  public DMatrixRMaj derivative(DMatrixRMaj u) {
    return upper(factorChange(u), (entry, pivot) -> entry / pivot);
  }

  @Override
  public DMatrixRMaj velocity(DMatrixRMaj change) {
    DMatrixRMaj ofFactor = upper(change, (entry, pivot) -> entry * pivot);
    return Matrices.scale(2, Matrices.sym(backend.multiplyTransposeA(r, ofFactor)));
  }

  @Override
  public DMatrixRMaj apply(DMatrixRMaj u) {
    return adjoint(upper(derivative(u), (entry, pivot) -> entry / pivot));
  }

  @Override
  public DMatrixRMaj solve(DMatrixRMaj covector) {
    return velocity(
        upper(Matrices.scale(2, backend.multiply(r, covector)), (entry, pivot) -> entry * pivot));
  }

  /**
   * With Ṙ for the derivative along U, the second derivative of R along U and V is the first along
   * −2 sym(Ṙᵀ DR[V]). The logarithms add a term on the diagonal.
   */
  @Override
  public UnaryOperator<DMatrixRMaj> christoffel(DMatrixRMaj g) {
    DMatrixRMaj w = derivative(g);
    DMatrixRMaj covector = apply(g);
    return u -> {
      DMatrixRMaj change = factorChange(u);
      DMatrixRMaj sum = Matrices.scale(-2, backend.multiply(change, covector));
      for (int i = 0; i < r.numRows; i++) {
        sum.add(i, i, -w.get(i, i) * change.get(i, i) / r.get(i, i) / r.get(i, i));
      }
      return adjoint(sum);
    };
  }

  @Override
  public double scale() {
    return Matrices.norm(upper(r, (entry, pivot) -> 1));
  }
}
