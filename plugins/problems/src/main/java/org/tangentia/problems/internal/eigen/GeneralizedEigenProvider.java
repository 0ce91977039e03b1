package org.tangentia.problems.internal.eigen;

import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.problems.internal.Requirements;
import org.tangentia.problems.internal.matrix.SparseMatrices;
import org.tangentia.spi.Context;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/** Provides {@code generalized-eigen}. */
public final class GeneralizedEigenProvider extends ObjectiveProvider {
  static final Setting<DMatrix> MATRIX =
      Setting.symmetricMatrix("matrix", "the symmetric matrix A, dense or sparse");
  static final Setting<DMatrix> MASS =
      Setting.symmetricMatrix("mass", "the positive semidefinite matrix B, dense or sparse");
  static final Setting<Integer> COUNT =
      Setting.integerAtLeast("count", 1, "the number of eigenvalues").orElse(1);

  /**
   * Rounding may leave a semidefinite matrix with an eigenvalue of minus this share of its norm.
   */
  private static final double SINGULAR = 1e-13;

  public GeneralizedEigenProvider() {
    super(
        "generalized-eigen",
        "The least eigenvalues of Av = lambda Bv; with maximize, the largest",
        Map.of("eigenvectors", "a column per eigenvalue, with v'Bv = 1"),
        MATRIX,
        MASS,
        COUNT);
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    Shape shape = Shape.of(settings.get(MATRIX));
    if (!Shape.of(settings.get(MASS)).equals(shape)) {
      throw settings.invalid(
          MASS, "is " + Shape.of(settings.get(MASS)) + ", but the matrix is " + shape);
    }
    DMatrixSparseCSC b = SparseMatrices.nonzeros(settings.get(MASS));
    if (!isDefinite(b, SINGULAR * SparseMatrices.oneNorm(b))) {
      throw settings.invalid(MASS, "is not positive definite or semidefinite");
    }
    return Map.of(
        "manifold.type",
        "generalized-grassmann",
        "manifold.matrix",
        settings.get(MASS),
        "manifold.columns",
        Requirements.atMost(settings, COUNT, shape.rows(), "the size of the matrix"));
  }

  /** A matrix whose factor does not fit in memory is left to the manifold, which says so. */
  private static boolean isDefinite(DMatrixSparseCSC a, double shift) {
    return SparseCholesky.forPattern(a)
        .map(cholesky -> cholesky.invert(a, shift, new EjmlBackend()).isPresent())
        .orElse(true);
  }

  /**
   * A variable without mass costs nothing to move. So the cost has a minimum only if A is positive
   * definite on those variables, and it has no maximum.
   */
  static void requireFiniteEigenvalues(Settings settings, boolean maximize) {
    DMatrix b = settings.get(MASS);
    int n = b.getNumRows();
    long massless = IntStream.range(0, n).filter(i -> b.get(i, i) == 0).count();
    if (massless > 0 && maximize) {
      throw settings.invalid(MASS, "is singular, so the largest eigenvalues are infinite");
    }
    Requirements.atMost(settings, COUNT, (int) (n - massless), "the variables that have a mass");
  }

  @Override
  public Objective create(Context context) {
    return new GeneralizedEigen(context);
  }
}
