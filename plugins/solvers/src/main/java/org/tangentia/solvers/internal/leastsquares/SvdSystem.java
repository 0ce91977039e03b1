package org.tangentia.solvers.internal.leastsquares;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.solvers.internal.Entrywise;
import org.tangentia.spi.Backend;

/** Solves for every damping from one SVD of a small J, which loses half as many digits as JᵀJ. */
final class SvdSystem implements DampedSystem {
  /** A singular value under this share of the largest is rounding error, and counts as 0. */
  private static final double RANK_TOLERANCE = 1e-14;

  private final Backend backend;
  private final Backend.Svd svd;
  private final double least;

  SvdSystem(DMatrixRMaj jacobian, Backend backend) {
    this.backend = backend;
    this.svd = backend.svd(jacobian);
    this.least = RANK_TOLERANCE * svd.values().get(0);
  }

  private double value(int k) {
    return svd.values().get(k) > least ? svd.values().get(k) : 0;
  }

  @Override
  public double leastDamping() {
    return least * least;
  }

  @Override
  public boolean refactors() {
    return false;
  }

  @Override
  public Optional<Factored> factor(double damping) {
    UnaryOperator<DMatrixRMaj> divide =
        c ->
            backend.multiply(
                svd.v(), Entrywise.map(c, k -> c.get(k) / (value(k) * value(k) + damping)));
    return Optional.of(
        new Factored(
            r -> {
              DMatrixRMaj c = backend.multiplyTransposeA(svd.u(), r);
              return divide.apply(Entrywise.map(c, k -> -value(k) * c.get(k)));
            },
            b -> divide.apply(backend.multiplyTransposeA(svd.v(), b))));
  }
}
