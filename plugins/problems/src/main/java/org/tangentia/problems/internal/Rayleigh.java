package org.tangentia.problems.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Context;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/** f(x) = xᵀAx for a symmetric A. On the sphere its minimum is A's least eigenvalue. */
final class Rayleigh implements Objective {
  private final EigenPreconditioner.Data data;
  private final int size;

  Rayleigh(EigenPreconditioner.Data data) {
    this.data = data;
    this.size = data.matrix().getNumRows();
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return at(x, List.of());
  }

  @Override
  public Evaluation at(DMatrixRMaj x, List<DMatrixRMaj> products) {
    return new TraceEvaluation(data.operator()::apply, new double[] {1}, x, products);
  }

  @Override
  public Optional<Preconditioner> preconditioner(Problem problem) {
    return EigenPreconditioner.of(data, new double[] {1}, problem);
  }

  @Override
  public void check(Problem problem) {
    Shape points = problem.manifold().shape();
    Shape needed = new Shape(size, 1);
    if (!points.equals(needed)) {
      throw new InputException(
          "rayleigh with a "
              + new Shape(size, size)
              + " matrix needs "
              + needed
              + " points, but the manifold's are "
              + points
              + (points.rows() == size ? "; brockett takes several columns" : ""));
    }
  }

  /** Provides {@code rayleigh}. */
  public static final class Factory extends ObjectiveProvider {
    private static final Setting<DMatrix> MATRIX =
        Setting.symmetricMatrix("matrix", "the symmetric matrix A, dense or sparse");

    public Factory() {
      super(
          "rayleigh",
          "x'Ax: on the sphere, the least eigenvalue of A and its eigenvector",
          MATRIX,
          EigenPreconditioner.KIND);
    }

    @Override
    public Map<String, Object> suggestions(Settings settings) {
      int n = settings.get(MATRIX).getNumRows();
      return Map.of(
          "manifold.type", "sphere", "manifold.size", n, "manifold.rows", n, "manifold.columns", 1);
    }

    @Override
    public Objective create(Context context) {
      DMatrix matrix = context.get(MATRIX);
      return new Rayleigh(EigenPreconditioner.Data.of(matrix, context));
    }
  }
}
