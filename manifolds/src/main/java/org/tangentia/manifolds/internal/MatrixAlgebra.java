package org.tangentia.manifolds.internal;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/**
 * Matrix algebra over the real or the complex numbers, so that one geometry serves both. A complex
 * n × r matrix is a real n × 2r one with interleaved parts, and ⟨A, B⟩ = Re tr(AᴴB) is then the
 * plain dot product.
 *
 * @param doublesPerEntry the number of doubles in one entry
 */
public record MatrixAlgebra(int doublesPerEntry, Backend backend) {
  /**
   * The relative change that makes a matrix nonsingular: 45 ε, so that rounding does not undo it.
   */
  private static final double PERTURBATION = 1e-14;

  /** Stands in for the norm of a zero matrix, so that it is perturbed too, without underflow. */
  private static final double MIN_NORM = 1e-100;

  public static MatrixAlgebra real(Backend backend) {
    return new MatrixAlgebra(1, backend);
  }

  public static MatrixAlgebra complex(Backend backend) {
    return new MatrixAlgebra(2, backend);
  }

  /**
   * Returns an arbitrary matrix that is the same in every call. It breaks ties reproducibly where a
   * formula has many solutions.
   */
  public static DMatrixRMaj fixedGaussian(Shape shape) {
    return Matrices.gaussian(shape, new Random(1));
  }

  /**
   * Returns the real shape that holds rows × columns entries, checked as by {@link
   * PointShapes#checked}.
   */
  public Shape shape(int rows, int columns, Settings settings, Setting<?> blamed) {
    return PointShapes.checked(rows, (long) doublesPerEntry * columns, settings, blamed);
  }

  /** The real dimension of the Hermitian n × n matrices. */
  public long hermitianDimension(long n) {
    return n + doublesPerEntry * (n * (n - 1) / 2);
  }

  /**
   * Returns the real representation of A, with a block [a b; −b a] for each entry a + ib. The
   * representation of AB is the product of those of A and B.
   */
  public DMatrixRMaj embed(DMatrixRMaj a) {
    if (doublesPerEntry == 1) {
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

  /** Inverts {@link #embed}. A matrix that lacks the block form is first projected onto it. */
  public DMatrixRMaj extract(DMatrixRMaj real) {
    if (doublesPerEntry == 1) {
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

  public DMatrixRMaj identity(int n) {
    return extract(CommonOps_DDRM.identity(doublesPerEntry * n));
  }

  public DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    return backend.multiply(a, embed(b));
  }

  /** Returns C − AB. */
  public DMatrixRMaj minusProduct(DMatrixRMaj c, DMatrixRMaj a, DMatrixRMaj b) {
    return backend.multiplyAdd(-1, a, embed(b), c);
  }

  /** Returns AᴴB. */
  public DMatrixRMaj adjointTimes(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj parts = backend.multiplyTransposeA(a, b);
    return doublesPerEntry == 1 ? parts : Matrices.scale(2, extract(parts));
  }

  /** Returns (A + Aᴴ)/2. */
  public DMatrixRMaj hermitian(DMatrixRMaj a) {
    return extract(Matrices.sym(embed(a)));
  }

  /** Returns (A − Aᵀ)/2 for a real matrix or a real representation. */
  public static DMatrixRMaj skew(DMatrixRMaj a) {
    return Matrices.combine(0.5, a, -0.5, CommonOps_DDRM.transpose(a, null));
  }

  /** Returns the Hermitian part of ABA, a congruence for Hermitian A. */
  public DMatrixRMaj congruence(DMatrixRMaj a, DMatrixRMaj b) {
    return hermitian(times(times(a, b), a));
  }

  /** Returns the eigendecomposition of the Hermitian part of a matrix. */
  public SpectralDecomposition eigendecompose(DMatrixRMaj hermitian) {
    return new SpectralDecomposition(this, backend.eigen(Matrices.sym(embed(hermitian))));
  }

  /** Returns the unitary Q of the polar decomposition A = QH. The square A may be singular. */
  public DMatrixRMaj unitaryPolarFactor(DMatrixRMaj a) {
    if (doublesPerEntry == 1) {
      return orthogonalPolarFactor(a);
    }
    // The polar factor of a singular real representation may lack the block form of a
    // complex matrix, so A is perturbed to be nonsingular.
    double perturbation = PERTURBATION * Math.max(Matrices.norm(a), MIN_NORM) / a.numRows;
    DMatrixRMaj nonsingular = Matrices.add(a, perturbation, fixedGaussian(Shape.of(a)));
    return extract(
        orthogonalPolarFactor(embed(extract(orthogonalPolarFactor(embed(nonsingular))))));
  }

  /** Returns the polar factor UVᵀ of a real matrix UΣVᵀ. */
  public DMatrixRMaj orthogonalPolarFactor(DMatrixRMaj real) {
    Backend.Svd svd = backend.svd(real);
    return backend.multiplyTransposeB(svd.u(), svd.v());
  }
}
