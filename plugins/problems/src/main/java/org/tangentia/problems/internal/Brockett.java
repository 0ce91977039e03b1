package org.tangentia.problems.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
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

/**
 * f(X) = tr(XᵀAXN) for a symmetric A and N = diag(weights). On the Stiefel manifold, with positive
 * descending weights, the columns of a minimizer are eigenvectors of A's least eigenvalues, in
 * ascending order.
 */
final class Brockett implements Objective {
  private final EigenPreconditioner.Data data;
  private final int size;
  private final double @Nullable [] weights;

  /** Without weights, a point of r columns has the weights r, …, 1. */
  Brockett(EigenPreconditioner.Data data, double @Nullable [] weights) {
    this.data = data;
    this.size = data.matrix().getNumRows();
    this.weights = weights;
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return at(x, List.of());
  }

  @Override
  public Evaluation at(DMatrixRMaj x, List<DMatrixRMaj> products) {
    return new TraceEvaluation(data.operator()::apply, weights(x.numCols), x, products) {
      @Override
      public Map<String, Object> details() {
        return Map.of("eigenvalues", Arrays.stream(diagonal()).boxed().toList());
      }
    };
  }

  @Override
  public Optional<Preconditioner> preconditioner(Problem problem) {
    return EigenPreconditioner.of(data, weights(problem.manifold().shape().columns()), problem);
  }

  @Override
  public void check(Problem problem) {
    Shape points = problem.manifold().shape();
    Shape needed = new Shape(size, weights == null ? points.columns() : weights.length);
    if (!points.equals(needed)) {
      throw new InputException(
          "brockett with a "
              + new Shape(size, size)
              + " matrix"
              + (weights == null ? "" : " and weights of length " + weights.length)
              + " needs "
              + needed
              + " points, but the manifold's are "
              + points);
    }
  }

  private double[] weights(int columns) {
    if (weights != null) {
      return weights;
    }
    double[] descending = new double[columns];
    Arrays.setAll(descending, j -> columns - j);
    return descending;
  }

  /** Provides {@code brockett}. */
  public static final class Factory extends ObjectiveProvider {
    private static final Setting<DMatrix> MATRIX =
        Setting.symmetricMatrix("matrix", "the symmetric matrix A, dense or sparse");
    private static final Setting<DMatrixRMaj> WEIGHTS =
        Setting.vector("weights", "the diagonal of N. Left out, it is r, ..., 1 for r columns")
            .where("at least one number", vector -> vector.getNumElements() > 0)
            .optional();

    public Factory() {
      super(
          "brockett",
          "tr(X'AXN): on the Stiefel manifold, the least eigenvalues of A and their eigenvectors",
          MATRIX,
          WEIGHTS,
          EigenPreconditioner.KIND);
    }

    @Override
    public Map<String, Object> suggestions(Settings settings) {
      Map<String, Object> values = new TreeMap<>();
      values.put("manifold.type", "stiefel");
      values.put("manifold.rows", settings.get(MATRIX).getNumRows());
      settings.find(WEIGHTS).ifPresent(w -> values.put("manifold.columns", w.getNumElements()));
      return values;
    }

    @Override
    public Objective create(Context context) {
      DMatrix matrix = context.get(MATRIX);
      DMatrixRMaj weights = context.find(WEIGHTS).orElse(null);
      return new Brockett(
          EigenPreconditioner.Data.of(matrix, context),
          weights == null ? null : Arrays.copyOf(weights.data, weights.getNumElements()));
    }
  }
}
