package org.tangentia.manifolds.internal;

import java.util.Optional;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/**
 * Matrix algebra over the real or the complex numbers, so that one geometry serves both. A complex
 * n × r matrix is a real n × 2r one with interleaved parts, and ⟨A, B⟩ = Re tr(AᴴB) is then the
 * plain dot product.
 *
 * @param width the number of doubles in one entry
 */
record Field(int width, Backend backend) {
  static Field real(Context context) {
    return new Field(1, context.backend());
  }

  static Field complex(Context context) {
    return new Field(2, context.backend());
  }

  Shape shape(int rows, int columns, Settings settings, Setting<?> blamed) {
    return Shapes.checked(rows, (long) width * columns, settings, blamed);
  }

  /** The real dimension of the Hermitian n × n matrices. */
  long hermitianDimension(long n) {
    return n + width * (n * (n - 1) / 2);
  }

  /**
   * Returns the real matrix with a block [a b; −b a] for each entry a + ib. It respects products.
   */
  DMatrixRMaj embed(DMatrixRMaj a) {
    if (width == 1) {
      return a;
    }
    int n = a.numCols;
    DMatrixRMaj real = new DMatrixRMaj(2 * a.numRows, n);
    for (int i = 0; i < a.numRows; i++) {
      System.arraycopy(a.data, i * n, real.data, 2 * i * n, n);
      for (int j = 0; j < n; j += 2) {
        real.set(2 * i + 1, j, -a.get(i, j + 1));
        real.set(2 * i + 1, j + 1, a.get(i, j));
      }
    }
    return real;
  }

  /** Inverts {@link #embed}, by the nearest matrix of its form. */
  DMatrixRMaj extract(DMatrixRMaj real) {
    if (width == 1) {
      return real;
    }
    DMatrixRMaj a = new DMatrixRMaj(real.numRows / 2, real.numCols);
    for (int i = 0; i < a.numRows; i++) {
      for (int j = 0; j < a.numCols; j += 2) {
        a.set(i, j, 0.5 * (real.get(2 * i, j) + real.get(2 * i + 1, j + 1)));
        a.set(i, j + 1, 0.5 * (real.get(2 * i, j + 1) - real.get(2 * i + 1, j)));
      }
    }
    return a;
  }

  DMatrixRMaj identity(int n) {
    return extract(CommonOps_DDRM.identity(width * n));
  }

  DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    return backend.multiply(a, embed(b));
  }

  /** Returns C − AB. */
  DMatrixRMaj less(DMatrixRMaj c, DMatrixRMaj a, DMatrixRMaj b) {
    return backend.multiplyAdd(-1, a, embed(b), c);
  }

  /** Returns AᴴB. */
  DMatrixRMaj adjointTimes(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj parts = backend.multiplyTransposeA(a, b);
    return width == 1 ? parts : Matrices.scale(2, extract(parts));
  }

  /** Returns (A + Aᴴ)/2. */
  DMatrixRMaj hermitian(DMatrixRMaj a) {
    return extract(Matrices.sym(embed(a)));
  }

  /** Returns the Hermitian part of ABA. */
  DMatrixRMaj sandwich(DMatrixRMaj a, DMatrixRMaj b) {
    return hermitian(times(times(a, b), a));
  }

  Spectrum spectrum(DMatrixRMaj hermitian) {
    return new Spectrum(this, backend.eigen(Matrices.sym(embed(hermitian))));
  }

  /**
   * Returns a unitary Q with A = QH for a positive semidefinite H. The square A may be singular.
   */
  DMatrixRMaj unitaryFactor(DMatrixRMaj a) {
    if (width == 1) {
      return orthogonalFactor(a);
    }
    // The factor of a singular embedding need not be an embedding, so A is made regular.
    double nudge = 1e-14 * Math.max(Matrices.norm(a), 1e-100) / a.numRows;
    DMatrixRMaj regular = Matrices.add(a, nudge, Matrices.gaussian(Shape.of(a), new Random(1)));
    return extract(orthogonalFactor(embed(extract(orthogonalFactor(embed(regular))))));
  }

  DMatrixRMaj orthogonalFactor(DMatrixRMaj real) {
    Backend.Svd svd = backend.svd(real);
    return backend.multiplyTransposeB(svd.u(), svd.v());
  }

  /** Returns the negative definite part of a gradient, made positive and as large as X. */
  Optional<DMatrixRMaj> inward(DMatrixRMaj x, DMatrixRMaj gradient) {
    return Curves.asLargeAs(x, spectrum(gradient).apply(value -> Math.max(0, -value)));
  }
}
