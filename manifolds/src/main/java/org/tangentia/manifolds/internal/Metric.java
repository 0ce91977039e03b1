package org.tangentia.manifolds.internal;

import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.TangentSpace;

/**
 * A Riemannian metric at one point, for {@link WithMetric}. It may keep work, and is used by one
 * thread. A covector is a matrix that stands for v ↦ tr(cᵀv).
 */
public interface Metric {
  /**
   * Returns the covector v ↦ ⟨u, v⟩. On a quotient, it is 0 for a u that only changes the
   * representative.
   */
  DMatrixRMaj apply(DMatrixRMaj u);

  /** Returns the tangent vector that {@link #apply} takes to a covector, which is tangent too. */
  DMatrixRMaj solve(DMatrixRMaj covector);

  /**
   * Takes u to the covector v ↦ ⟨Γ(u, v), g⟩, for the Christoffel map Γ. If the metric is that
   * which a map φ induces from a Euclidean space, this is ⟨D²φ[u, v], Dφ[g]⟩.
   */
  UnaryOperator<DMatrixRMaj> christoffel(DMatrixRMaj g);

  /** The value of {@link TangentSpace#scale}. */
  double scale();
}
