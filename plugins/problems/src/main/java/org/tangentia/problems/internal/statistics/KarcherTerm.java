package org.tangentia.problems.internal.statistics;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Samples;

/**
 * Σ ½wᵢ dist²(X, Aᵢ) over rows (wᵢ, Aᵢ) or Aᵢ, with all weights times a factor. With X = RᵀR and
 * R⁻ᵀAᵢR⁻¹ = V exp(diag ℓ) Vᵀ, and B = R⁻¹V,
 *
 * <pre>dist² = ‖ℓ‖²,   ∇ = −B diag(ℓ) Bᵀ,   ∇²[U] = B (Φ ∘ BᵀUB) Bᵀ,</pre>
 *
 * where Φₐᵦ = t coth t + (ℓₐ + ℓᵦ)/2 for t = (ℓₐ − ℓᵦ)/2.
 */
final class KarcherTerm implements Evaluation {
  /** Below this t, the quotient for t coth t cancels, and the series 1 + t²/3 is exact to t⁴/45. */
  private static final double SERIES_LIMIT = 1e-3;

  private final DMatrixRMaj rows;
  private final double factor;
  private final double shrinkage;
  private final DMatrixRMaj x;
  private final Backend backend;
  private final Lazy<List<Part>> parts = new Lazy<>(this::decompose);

  /** One matrix Aᵢ, with its weight, exp ℓ, ℓ and B. */
  private record Part(double weight, DMatrixRMaj eigenvalues, DMatrixRMaj logs, DMatrixRMaj b) {}

  static Samples.Term of(double factor, double shrinkage) {
    return (rows, x, backend) -> new KarcherTerm(factor, shrinkage, rows, x, backend);
  }

  private KarcherTerm(
      double factor, double shrinkage, DMatrixRMaj rows, DMatrixRMaj x, Backend backend) {
    this.rows = rows;
    this.factor = factor;
    this.shrinkage = shrinkage;
    this.x = x;
    this.backend = backend;
  }

  /** Decomposes each Aᵢ relative to X. The list is empty if X is not positive definite. */
  private List<Part> decompose() {
    List<Part> found = new ArrayList<>();
    DMatrixRMaj r = backend.cholesky(Matrices.sym(x)).orElse(null);
    for (int i = 0; r != null && i < rows.numRows; i++) {
      Backend.Eigen eigen =
          DefinitePencil.decompose(KarcherRows.matrix(rows, i, shrinkage), x, r, backend);
      found.add(
          new Part(
              factor * KarcherRows.weight(rows, i),
              eigen.values(),
              DenseMatrices.map(eigen.values(), Math::log),
              backend.solveUpper(r, eigen.vectors())));
    }
    return found;
  }

  @Override
  public double value() {
    return parts.get().isEmpty()
        ? Double.NaN
        : parts.get().stream()
            .mapToDouble(part -> 0.5 * part.weight * Matrices.dot(part.logs, part.logs))
            .sum();
  }

  @Override
  public DMatrixRMaj gradient() {
    DMatrixRMaj sum = Matrices.scale(parts.get().isEmpty() ? Double.NaN : 0, x);
    for (Part part : parts.get()) {
      CommonOps_DDRM.addEquals(
          sum,
          -part.weight,
          backend.multiplyTransposeB(Matrices.scaleColumns(part.b, part.logs.data), part.b));
    }
    return sum;
  }

  @Override
  public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
    List<DMatrixRMaj> factors = parts.get().stream().map(KarcherTerm::phi).toList();
    return Optional.of(
        u -> {
          DMatrixRMaj sum = x.createLike();
          for (int i = 0; i < factors.size(); i++) {
            DMatrixRMaj b = parts.get().get(i).b;
            DMatrixRMaj inner = backend.multiplyTransposeA(b, backend.multiply(u, b));
            CommonOps_DDRM.elementMult(inner, factors.get(i));
            sum = backend.multiplyAdd(1, b, backend.multiplyTransposeB(inner, b), sum);
          }
          return sum;
        });
  }

  /**
   * Returns wΦ. With λ = exp ℓ, coth t = (λₐ + λᵦ)/(λₐ − λᵦ), which spares a hyperbolic function.
   */
  private static DMatrixRMaj phi(Part part) {
    double[] values = part.eigenvalues.data;
    double[] logs = part.logs.data;
    int n = part.b.numRows;
    DMatrixRMaj phi = new DMatrixRMaj(n, n);
    for (int a = 0; a < n; a++) {
      for (int b = 0; b <= a; b++) {
        double t = 0.5 * (logs[a] - logs[b]);
        double curvature =
            t < SERIES_LIMIT
                ? 1 + t * t / 3
                : t * (values[a] + values[b]) / (values[a] - values[b]);
        phi.data[a * n + b] = part.weight * (curvature + 0.5 * (logs[a] + logs[b]));
        phi.data[b * n + a] = phi.data[a * n + b];
      }
    }
    return phi;
  }
}
