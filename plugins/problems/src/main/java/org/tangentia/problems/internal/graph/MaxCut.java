package org.tangentia.problems.internal.graph;

import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.MatrixFeatures_DSCC;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.problems.internal.Details;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.problems.internal.Requirements;
import org.tangentia.problems.internal.matrix.SparseMatrices;
import org.tangentia.spi.Context;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Operator;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Shape;

/**
 * Burer and Monteiro's form of the max-cut relaxation: f(Y) = −tr(YᵀLY)/4 for a Y with unit rows.
 * There it equals ½⟨Y, AY⟩ − ½ΣAᵢⱼ, where A is half the matrix of weights, and that is computed.
 */
final class MaxCut implements Objective {
  final DMatrixSparseCSC a;
  final Operator operator;
  final Context context;
  final Lazy<Optional<SparseCholesky>> pattern;
  private final double constant;

  MaxCut(Context context) {
    this.context = context;
    this.a = halfWeights(MaxCutProvider.graph(context), context::note);
    this.operator = context.operator(a, true);
    this.constant = -0.5 * CommonOps_DSCC.elementSum(a);
    this.pattern = new Lazy<>(() -> SparseCholesky.forPattern(a));
  }

  /** A symmetric matrix lists each edge in both directions; any other has its directions summed. */
  private static DMatrixSparseCSC halfWeights(DMatrixSparseCSC given, Consumer<String> notes) {
    DMatrixSparseCSC mirror = CommonOps_DSCC.transpose(given, null, null);
    mirror.indicesSorted = true;
    boolean symmetric = MatrixFeatures_DSCC.isEquals(given, mirror);
    DMatrixSparseCSC a = SparseMatrices.add(given, 1, mirror);
    int loops = 0;
    for (int j = 0; j < a.numCols; j++) {
      for (int p = a.col_idx[j]; p < a.col_idx[j + 1]; p++) {
        loops += a.nz_rows[p] == j ? 1 : 0;
        a.nz_values[p] *= a.nz_rows[p] == j ? 0 : symmetric ? 0.25 : 0.5;
      }
    }
    int twice = (2 * given.nz_length - loops - a.nz_length) / 2;
    if (!symmetric && twice > 0) {
      notes.accept(
          "max-cut: "
              + twice
              + " of the edges are given in both directions, and their weights are summed");
    }
    return a;
  }

  @Override
  public Evaluation at(DMatrixRMaj y) {
    Lazy<DMatrixRMaj> ay = new Lazy<>(() -> operator.apply(y));
    Lazy<MaxCutDual> bound =
        new Lazy<>(() -> new MaxCutDual(this, y, ay.get(), context.get(MaxCutProvider.GAP)));
    Lazy<HyperplaneRounding> rounding =
        new Lazy<>(
            () ->
                new HyperplaneRounding(
                    a, y, context.get(MaxCutProvider.ROUNDINGS), context.backend()));
    return new Evaluation() {
      @Override
      public double value() {
        return cost(y, ay.get());
      }

      @Override
      public DMatrixRMaj gradient() {
        return ay.get();
      }

      @Override
      public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
        return Optional.of(operator::apply);
      }

      @Override
      public Optional<DMatrixRMaj> escape() {
        return context.find(MaxCutProvider.RANK).isPresent()
            ? Optional.empty()
            : bound.get().widerPoint();
      }

      @Override
      public Map<String, Object> details() {
        return Details.inOrder(
            "relaxation",
            0 - value(),
            "upperBound",
            bound.get().gap() - value(),
            "certified",
            bound.get().isTight(),
            "cut",
            rounding.get().cut(),
            "rank",
            y.numCols);
      }

      @Override
      public Map<String, DMatrixRMaj> answers() {
        return Map.of("partition", rounding.get().partition());
      }
    };
  }

  double cost(DMatrixRMaj y, DMatrixRMaj ay) {
    return constant + 0.5 * Matrices.dot(y, ay);
  }

  @Override
  public Optional<Preconditioner> preconditioner(Problem problem) {
    return problem.manifoldName().equals("oblique") ? Optional.of(new Ssor(a)) : Optional.empty();
  }

  @Override
  public void check(Problem problem) {
    Manifold manifold = problem.manifold();
    Requirements.minimization(problem);
    Requirements.manifold(
        problem,
        new Shape(a.numRows, context.find(MaxCutProvider.RANK).orElse(manifold.shape().columns())),
        "oblique",
        "elliptope");
    if (manifold.withColumns(manifold.shape().columns() + 1).isEmpty()
        && (problem.manifoldName().equals("oblique")
            || context.find(MaxCutProvider.RANK).isEmpty())) {
      throw new InputException(
          "it needs oblique with unit = rows, or else a fixed objective.rank. Leave the manifold out.");
    }
  }
}
