package org.tangentia.internal.check;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.Matrices;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.TangentSpace;

/**
 * The retraction φ(v) = Rₓ(v) as coordinates around x, in which the Riemannian Hessian follows from
 * the metric alone, whatever the metric and whatever the order of the retraction.
 */
record Chart(Manifold manifold, TangentSpace space) {
  private static final double H = 2e-4;

  /**
   * Returns ⟨Hess f[u], u⟩ = ∂ᵤ²(f∘φ) − ⟨Γ(u, u), grad f⟩ for f(y) = ⟨b, y⟩. By Koszul's formula,
   * ⟨Γ(u, u), w⟩ = ∂ᵤ g(u, w) − ½ ∂_w g(u, u).
   */
  double hessianOfLinear(DMatrixRMaj b, DMatrixRMaj u) {
    DMatrixRMaj ends = Matrices.add(point(Matrices.scale(H, u)), 1, point(Matrices.scale(-H, u)));
    double second = Matrices.dot(b, Matrices.add(ends, -2, space.point())) / (H * H);
    DMatrixRMaj gradient = space.gradient(b);
    double length = space.norm(gradient) / space.norm(u);
    DMatrixRMaj w = Matrices.scale(1 / length, gradient);
    return second - length * (derivative(u, u, w) - 0.5 * derivative(w, u, u));
  }

  /** Returns ∂ g(a, b) along d. */
  private double derivative(DMatrixRMaj d, DMatrixRMaj a, DMatrixRMaj b) {
    return (metric(Matrices.scale(H, d), a, b) - metric(Matrices.scale(-H, d), a, b)) / (2 * H);
  }

  /** Returns g(a, b) at v: the inner product of Dφ(v)a and Dφ(v)b. */
  private double metric(DMatrixRMaj v, DMatrixRMaj a, DMatrixRMaj b) {
    TangentSpace there = manifold.at(point(v));
    return there.inner(there.project(velocity(v, a)), there.project(velocity(v, b)));
  }

  private DMatrixRMaj velocity(DMatrixRMaj v, DMatrixRMaj a) {
    return Matrices.combine(
        0.5 / H, point(Matrices.add(v, H, a)), -0.5 / H, point(Matrices.add(v, -H, a)));
  }

  private DMatrixRMaj point(DMatrixRMaj v) {
    return manifold.retraction().curve(space, v).at(1).point();
  }
}
