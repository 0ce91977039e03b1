package org.tangentia.solvers.internal.leastsquares;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.solvers.internal.Entrywise;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** Solves for every damping from one decomposition JᵀJ = V diag(λ) Vᵀ. */
final class DenseSystem implements DampedSystem {
  /**
   * Up to so many operations, J is decomposed by an SVD, which loses half as many digits. Beyond
   * them, forming JᵀJ is several times faster.
   */
  private static final double MOST_SVD_WORK = 2e7;

  /**
   * A singular value of J, or an eigenvalue of JᵀJ, under this share of the largest is rounding
   * error.
   */
  private static final double RANK_TOLERANCE = 1e-14;

  private final Backend backend;
  private final DMatrixRMaj vectors;
  private final DMatrixRMaj eigenvalues;
  private final double leastDamping;

  /** Takes r to VᵀJᵀr. */
  private final UnaryOperator<DMatrixRMaj> slopes;

  DenseSystem(DMatrixRMaj jacobian, Backend backend) {
    this.backend = backend;
    if ((double) jacobian.getNumElements() * jacobian.numCols <= MOST_SVD_WORK) {
      Backend.Svd svd = backend.svd(jacobian);
      double least = RANK_TOLERANCE * svd.values().get(0);
      DMatrixRMaj values =
          Entrywise.map(svd.values(), k -> svd.values().get(k) > least ? svd.values().get(k) : 0);
      vectors = svd.v();
      eigenvalues = CommonOps_DDRM.elementMult(values, values, null);
      leastDamping = least * least;
      slopes =
          r -> CommonOps_DDRM.elementMult(values, backend.multiplyTransposeA(svd.u(), r), null);
    } else {
      Backend.Eigen eigen = backend.eigen(backend.gram(jacobian));
      vectors = eigen.vectors();
      eigenvalues = Entrywise.map(eigen.values(), k -> Math.max(0, eigen.values().get(k)));
      leastDamping = RANK_TOLERANCE * CommonOps_DDRM.elementMax(eigenvalues);
      slopes =
          r -> backend.multiplyTransposeA(eigen.vectors(), backend.multiplyTransposeA(jacobian, r));
    }
  }

  @Override
  public double leastDamping() {
    return leastDamping;
  }

  @Override
  public Optional<Factored> factor(double damping) {
    UnaryOperator<DMatrixRMaj> divide =
        c ->
            backend.multiply(
                vectors, Entrywise.map(c, k -> c.get(k) / (eigenvalues.get(k) + damping)));
    return Optional.of(
        new Factored() {
          @Override
          public DMatrixRMaj step(DMatrixRMaj r) {
            return divide.apply(Matrices.scale(-1, slopes.apply(r)));
          }

          @Override
          public DMatrixRMaj solve(DMatrixRMaj b) {
            return divide.apply(backend.multiplyTransposeA(vectors, b));
          }
        });
  }
}
