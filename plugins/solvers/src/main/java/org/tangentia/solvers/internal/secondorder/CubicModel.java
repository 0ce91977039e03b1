package org.tangentia.solvers.internal.secondorder;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.solvers.internal.Bases;
import org.tangentia.solvers.internal.Entrywise;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;

/**
 * The model ⟨g, p⟩ + ½⟨p, Hp⟩ + ⅓σ‖p‖³ on a Krylov space of H and g, which Lanczos's method grows.
 */
final class CubicModel {
  /** A minimizer, with the change of the model's quadratic part. */
  record Step(DMatrixRMaj p, double change) {}

  private final Iterate x;
  private final Backend backend;
  private final List<DMatrixRMaj> basis = new ArrayList<>();
  private final List<Double> diagonal = new ArrayList<>();

  /** Entry k is the norm of the vector that became, or will become, vector k of the basis. */
  private final List<Double> norms = new ArrayList<>();

  private DMatrixRMaj next;

  CubicModel(Iterate x, Backend backend) {
    this.x = x;
    this.backend = backend;
    next = x.space().project(x.gradient());
    norms.add(x.space().norm(next));
    grow();
  }

  private void grow() {
    DMatrixRMaj q = Matrices.scale(1 / norms.get(basis.size()), next);
    basis.add(q);
    DMatrixRMaj hq = x.hessian(q);
    boolean finite = Matrices.isFinite(hq);
    diagonal.add(finite ? x.space().inner(q, hq) : 0);
    next = Bases.orthogonalize(x.space(), hq, basis);
    double norm = x.space().norm(next);
    norms.add(finite && norm > 1e-12 * x.space().norm(hq) ? norm : 0);
  }

  /** Grows the space until the model's gradient is the share {@code forcing} of g. */
  Step minimize(double sigma, double forcing, long most) {
    while (true) {
      int k = basis.size();
      DMatrixRMaj t = new DMatrixRMaj(k, k);
      for (int i = 0; i < k; i++) {
        t.set(i, i, diagonal.get(i));
        if (i > 0) {
          t.set(i, i - 1, norms.get(i));
          t.set(i - 1, i, norms.get(i));
        }
      }
      DMatrixRMaj y = minimizer(backend.eigen(t), sigma);
      if (k >= most || !(norms.get(k) * Math.abs(y.get(k - 1)) > forcing * norms.get(0))) {
        return new Step(
            Bases.combine(y.data, basis, next),
            norms.get(0) * y.get(0) + 0.5 * Matrices.dot(y, backend.multiply(t, y)));
      }
      while (basis.size() < Math.min(most, k + 1 + k / 2) && norms.get(basis.size()) > 0) {
        grow();
      }
    }
  }

  /** Returns y = −(T + λI)⁻¹g with λ = σ‖y‖, by bisection on how far λ is above its least value. */
  private DMatrixRMaj minimizer(Backend.Eigen eigen, double sigma) {
    double floor = Math.max(0, -eigen.values().get(0));
    DoubleFunction<DMatrixRMaj> step =
        excess ->
            Entrywise.map(
                eigen.values(),
                i ->
                    -norms.get(0)
                        * eigen.vectors().get(0, i)
                        / ((eigen.values().get(i) + floor) + excess));
    double high = Math.sqrt(sigma) * Math.sqrt(norms.get(0));
    double low = 1e-30 * high;
    for (int k = 0; k < 50; k++) {
      double middle = Math.sqrt(low) * Math.sqrt(high);
      if (sigma * Matrices.norm(step.apply(middle)) > floor + middle) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return backend.multiply(eigen.vectors(), step.apply(high));
  }
}
