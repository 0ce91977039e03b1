package org.tangentia.problems.internal.eigen;

import java.util.Map;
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
      Setting.symmetricMatrix("mass", "the positive definite matrix B, dense or sparse");
  static final Setting<Integer> COUNT =
      Setting.integerAtLeast("count", 1, "the number of eigenvalues").orElse(1);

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
    if (SparseCholesky.forPattern(b)
        .map(cholesky -> cholesky.invert(b, 0, new EjmlBackend()).isEmpty())
        .orElse(false)) {
      throw settings.invalid(MASS, "is not positive definite");
    }
    return Map.of(
        "manifold.type",
        "generalized-grassmann",
        "manifold.matrix",
        settings.get(MASS),
        "manifold.columns",
        Requirements.atMost(settings, COUNT, shape.rows(), "the size of the matrix"));
  }

  @Override
  public Objective create(Context context) {
    return new GeneralizedEigen(context);
  }
}
