package org.tangentia.manifolds.internal.group;

import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.manifolds.internal.Metric;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** The metric ⟨U, V⟩ = tr((X⁻¹U)ᵀX⁻¹V) on the invertible matrices. */
record LeftInvariantMetric(DMatrixRMaj x, DMatrixRMaj inverse, Backend backend) implements Metric {
  LeftInvariantMetric(DMatrixRMaj x, Backend backend) {
    this(x, backend.solve(x, CommonOps_DDRM.identity(x.numRows)), backend);
  }

  @Override
  public DMatrixRMaj apply(DMatrixRMaj u) {
    return backend.multiplyTransposeA(inverse, backend.multiply(inverse, u));
  }

  @Override
  public DMatrixRMaj solve(DMatrixRMaj covector) {
    return backend.multiply(x, backend.multiplyTransposeA(x, covector));
  }

  /** For A = X⁻¹U, C = X⁻¹G and S = sym C, Koszul's formula gives X⁻ᵀ(SA − AS − ½AᵀC − ½CAᵀ). */
  @Override
  public UnaryOperator<DMatrixRMaj> christoffel(DMatrixRMaj g) {
    DMatrixRMaj c = backend.multiply(inverse, g);
    DMatrixRMaj s = Matrices.sym(c);
    return u -> {
      DMatrixRMaj a = backend.multiply(inverse, u);
      DMatrixRMaj commutator = backend.multiplyAdd(-1, a, s, backend.multiply(s, a));
      DMatrixRMaj both =
          Matrices.add(backend.multiplyTransposeA(a, c), 1, backend.multiplyTransposeB(c, a));
      return backend.multiplyTransposeA(inverse, Matrices.add(commutator, -0.5, both));
    };
  }

  @Override
  public double scale() {
    return Math.sqrt(x.numRows);
  }
}
