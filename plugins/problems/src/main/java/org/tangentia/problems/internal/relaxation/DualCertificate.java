package org.tangentia.problems.internal.relaxation;

import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.problems.internal.matrix.SparseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * A shift ε for which a Cholesky factorization proves S + εI ≻ 0. For the dual matrix S of a
 * semidefinite relaxation, ε bounds how far the cost at a point is above the global minimum. The
 * target shift is tried first. Only if that fails, and more is asked, does a bisection follow.
 */
public final class DualCertificate {
  /** The search ends within this factor of a shift that fails. Each step is a factorization. */
  private static final double RESOLUTION = 2;

  /** The margin on the estimate √n · ulp(‖S‖) of the rounding error, and of any shift over it. */
  private static final int SAFETY_FACTOR = 4;

  /** The shift is within a factor 2 of the lowest eigenvalue, and rough eigenvectors suffice. */
  private static final int INVERSE_ITERATIONS = 20;

  /** Takes ε to the inverse of S + εI, unless that is not positive definite. */
  public interface Inverter extends DoubleFunction<Optional<UnaryOperator<DMatrixRMaj>>> {}

  private record Proof(double shift, Optional<UnaryOperator<DMatrixRMaj>> inverse) {}

  private final DMatrixSparseCSC s;
  private final boolean hasInverter;
  private final boolean isTight;
  private final Lazy<Proof> proof;

  /** Without an inverter, as when the factor does not fit in memory, ε is Gershgorin's bound. */
  public DualCertificate(DMatrixSparseCSC s, double target, Optional<Inverter> inverter) {
    this.s = s;
    this.hasInverter = inverter.isPresent();
    double norm = SparseMatrices.oneNorm(s);
    if (inverter.isEmpty() || norm == 0) {
      isTight = norm <= target;
      proof = new Lazy<>(() -> new Proof(norm, Optional.empty()));
      return;
    }
    // The computed factor is exact for a matrix within about this distance of S, so each shift is
    // tested with that much subtracted.
    double rounding = SAFETY_FACTOR * Math.sqrt(s.numCols) * Math.ulp(norm);
    double least = Math.max(target, SAFETY_FACTOR * rounding);
    Inverter safe = shift -> inverter.get().apply(shift - rounding);
    isTight = safe.apply(least).isPresent();
    proof =
        new Lazy<>(() -> isTight ? new Proof(least, Optional.empty()) : bisect(safe, least, norm));
  }

  private static Proof bisect(Inverter inverter, double failed, double norm) {
    Proof best = new Proof(2 * RESOLUTION * norm, Optional.empty());
    double low = failed;
    while (best.shift > RESOLUTION * low) {
      double middle = Math.sqrt(low) * Math.sqrt(best.shift);
      Optional<UnaryOperator<DMatrixRMaj>> found = inverter.apply(middle);
      if (found.isPresent()) {
        best = new Proof(middle, found);
      } else {
        low = middle;
      }
    }
    return best;
  }

  /** Whether ε meets the target, up to rounding, so that the point counts as certified. */
  public boolean isTight() {
    return isTight;
  }

  /** Whether ε rests on a factorization, and not on Gershgorin's bound. */
  public boolean isFactored() {
    return hasInverter && (isTight || proof.get().inverse.isPresent());
  }

  /** The number ε. */
  public double shift() {
    return proof.get().shift;
  }

  /**
   * Returns rough eigenpairs for so many of the lowest eigenvalues of S, by inverse subspace
   * iteration. There are none if the certificate is tight, or has no factor.
   */
  public Optional<Backend.Eigen> lowest(int count, Backend backend) {
    return proof
        .get()
        .inverse
        .map(
            inverse -> {
              DMatrixRMaj v = Matrices.gaussian(new Shape(s.numRows, count), new Random(1));
              for (int k = 0; k < INVERSE_ITERATIONS; k++) {
                v = backend.qr(inverse.apply(v)).q();
              }
              Backend.Eigen ritz =
                  backend.eigen(
                      Matrices.sym(backend.multiplyTransposeA(v, CommonOps_DSCC.mult(s, v, null))));
              return new Backend.Eigen(ritz.values(), backend.multiply(v, ritz.vectors()));
            });
  }
}
