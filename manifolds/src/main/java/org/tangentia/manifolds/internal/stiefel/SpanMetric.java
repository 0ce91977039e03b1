package org.tangentia.manifolds.internal.stiefel;

import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.manifolds.internal.Metric;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * The Grassmann manifold's metric on the span of a symplectic frame X: ⟨U, V⟩ = tr(U⊥ᵀV⊥M⁻¹), where
 * M = XᵀX and ⊥ removes the part in that span. It is induced by the map from X to its orthogonal
 * projector, divided by √2, so it does not depend on the choice of frame.
 */
final class SpanMetric implements Metric {
  private final DMatrixRMaj x;
  private final Backend backend;
  private final DMatrixRMaj gram;
  private final DMatrixRMaj inverseGram;

  /** XM⁻¹, the transpose of the pseudoinverse. */
  private final DMatrixRMaj dual;

  SpanMetric(DMatrixRMaj x, Backend backend) {
    this.x = x;
    this.backend = backend;
    gram = backend.gram(x);
    inverseGram = backend.solve(gram, CommonOps_DDRM.identity(x.numCols));
    dual = backend.multiply(x, inverseGram);
  }

  private DMatrixRMaj outsideSpan(DMatrixRMaj u) {
    return backend.multiplyAdd(-1, x, backend.multiplyTransposeA(dual, u), u);
  }

  @Override
  public DMatrixRMaj apply(DMatrixRMaj u) {
    return backend.multiply(outsideSpan(u), inverseGram);
  }

  /**
   * Π = I − XJᵀXᵀJ projects onto the tangent space along the span of X, and the solution is ΠΠᵀCM.
   */
  @Override
  public DMatrixRMaj solve(DMatrixRMaj covector) {
    DMatrixRMaj jx = SymplecticStiefel.timesJ(x);
    DMatrixRMaj extended =
        backend.multiplyAdd(
            1, jx, SymplecticStiefel.timesJ(backend.multiplyTransposeA(x, covector)), covector);
    DMatrixRMaj u = backend.multiply(extended, gram);
    return backend.multiplyAdd(
        -1, x, SymplecticStiefel.timesJ(backend.multiplyTransposeA(jx, u)), u);
  }

  @Override
  public UnaryOperator<DMatrixRMaj> christoffel(DMatrixRMaj g) {
    DMatrixRMaj weighted = apply(g);
    return u ->
        backend.multiplyAdd(
            -1,
            dual,
            backend.multiplyTransposeA(u, weighted),
            Matrices.scale(-1, backend.multiply(weighted, backend.multiplyTransposeA(u, dual))));
  }

  @Override
  public double scale() {
    return Math.sqrt(x.numCols);
  }
}
