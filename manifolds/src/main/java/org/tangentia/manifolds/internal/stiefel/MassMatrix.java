package org.tangentia.manifolds.internal.stiefel;

import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Setting;

/**
 * The mass matrix: the positive definite B in the constraint XᵀBX = I of a generalized Stiefel or
 * Grassmann manifold.
 *
 * @param product X ↦ BX
 * @param inverse X ↦ B⁻¹X
 * @param jacobiScaling X ↦ diag(B)^(−1/2) X
 */
record MassMatrix(
    UnaryOperator<DMatrixRMaj> product,
    UnaryOperator<DMatrixRMaj> inverse,
    UnaryOperator<DMatrixRMaj> jacobiScaling,
    boolean isIdentity) {
  static final Setting<DMatrix> MATRIX =
      Setting.symmetricMatrix("matrix", "the positive definite matrix B, dense or sparse");
  static final MassMatrix IDENTITY =
      new MassMatrix(
          UnaryOperator.identity(), UnaryOperator.identity(), UnaryOperator.identity(), true);

  static MassMatrix of(Context context) {
    DMatrix b = context.get(MATRIX);
    UnaryOperator<DMatrixRMaj> inverse =
        (b instanceof DMatrixSparseCSC sparse
                ? sparseInverse(sparse, context)
                : denseInverse((DMatrixRMaj) b, context.backend()))
            .orElseThrow(() -> context.invalid(MATRIX, "is not positive definite"));
    double[] roots =
        IntStream.range(0, b.getNumRows()).mapToDouble(i -> Math.sqrt(b.get(i, i))).toArray();
    UnaryOperator<DMatrixRMaj> jacobiScaling =
        x -> {
          DMatrixRMaj y = x.copy();
          CommonOps_DDRM.divideRows(roots, y);
          return y;
        };
    return new MassMatrix(context.operator(b, true)::apply, inverse, jacobiScaling, false);
  }

  DMatrixRMaj times(DMatrixRMaj x) {
    return product.apply(x);
  }

  DMatrixRMaj solve(DMatrixRMaj x) {
    return inverse.apply(x);
  }

  /**
   * Returns diag(B)^(−1/2) X. For an orthonormal X, this keeps the Gram matrix in the B-inner
   * product well conditioned when B is badly scaled.
   */
  DMatrixRMaj jacobiScaled(DMatrixRMaj x) {
    return jacobiScaling.apply(x);
  }

  private static Optional<UnaryOperator<DMatrixRMaj>> denseInverse(DMatrixRMaj b, Backend backend) {
    return backend
        .cholesky(b)
        .map(r -> x -> backend.solveUpper(r, backend.solveUpperTransposed(r, x)));
  }

  private static Optional<UnaryOperator<DMatrixRMaj>> sparseInverse(
      DMatrixSparseCSC b, Context context) {
    return SparseCholesky.forPattern(b)
        .orElseThrow(
            () ->
                context.invalid(
                    MATRIX,
                    "has a Cholesky factor that needs more than half of the heap; raise it with -Xmx"))
        .invert(b, 0, context.backend());
  }
}
