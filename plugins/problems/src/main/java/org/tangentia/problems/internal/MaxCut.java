package org.tangentia.problems.internal;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.MatrixFeatures_DSCC;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.spi.Context;
import org.tangentia.spi.Data;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Operator;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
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
    this.a = halfWeights(Factory.graph(context), context::note);
    this.operator = context.operator(a, true);
    this.constant = -0.5 * CommonOps_DSCC.elementSum(a);
    this.pattern = new Lazy<>(() -> SparseCholesky.forPattern(a));
  }

  /** A symmetric matrix lists each edge in both directions; any other has its directions summed. */
  private static DMatrixSparseCSC halfWeights(DMatrixSparseCSC given, Consumer<String> notes) {
    DMatrixSparseCSC mirror = CommonOps_DSCC.transpose(given, null, null);
    mirror.indicesSorted = true;
    boolean symmetric = MatrixFeatures_DSCC.isEquals(given, mirror);
    DMatrixSparseCSC a = Forms.add(given, 1, mirror);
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
    Lazy<CutBound> bound =
        new Lazy<>(() -> new CutBound(this, y, ay.get(), context.get(Factory.GAP)));
    Lazy<CutRounding> rounding =
        new Lazy<>(() -> new CutRounding(a, y, context.get(Factory.ROUNDINGS), context.backend()));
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
        return context.find(Factory.RANK).isPresent() ? Optional.empty() : bound.get().widerPoint();
      }

      @Override
      public Map<String, Object> details() {
        return Explained.inOrder(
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
    return problem.manifoldName().equals("oblique") ? Optional.of(new Sweeps(a)) : Optional.empty();
  }

  @Override
  public void check(Problem problem) {
    Manifold manifold = problem.manifold();
    Wiring.requireMinimum(problem);
    Wiring.require(
        problem,
        new Shape(a.numRows, context.find(Factory.RANK).orElse(manifold.shape().columns())),
        "oblique",
        "elliptope");
    if (manifold.withColumns(manifold.shape().columns() + 1).isEmpty()
        && (problem.manifoldName().equals("oblique") || context.find(Factory.RANK).isEmpty())) {
      throw new InputException(
          "it needs oblique with unit = rows, or else a fixed objective.rank. Leave the manifold out.");
    }
  }

  /** Provides {@code max-cut}. */
  public static final class Factory extends ObjectiveProvider {
    /** The relaxations of most graphs have a solution of about this rank, or a lower one. */
    private static final int FIRST_RANK = 16;

    static final Setting<Data> GRAPH =
        Setting.data("graph", "an edge list such as Gset's, or a square matrix of weights");
    static final Setting<Integer> RANK =
        Setting.integerAtLeast(
                "rank",
                2,
                "the columns of Y. Left out, they are raised until the certificate holds")
            .optional();
    static final Setting<Double> GAP =
        Setting.fraction("gap", "the relative gap to the upper bound that counts as certified")
            .orElse(1e-6);
    static final Setting<Integer> ROUNDINGS =
        Setting.integerAtLeast("roundings", 1, "the random hyperplanes that are tried").orElse(32);

    public Factory() {
      super(
          "max-cut",
          "The semidefinite relaxation of max-cut, with a certified bound and a rounded cut",
          Map.of("partition", "the side of each vertex, 0 or 1"),
          GRAPH,
          RANK,
          GAP,
          ROUNDINGS);
    }

    static DMatrixSparseCSC graph(Settings settings) {
      DMatrix graph = settings.get(GRAPH).matrix(Map.of("format", "edge-list"));
      if (graph.getNumRows() != graph.getNumCols()) {
        throw settings.invalid(GRAPH, "must be square, not " + Shape.of(graph));
      }
      return Forms.sparse(graph);
    }

    @Override
    public Map<String, Object> suggestions(Settings settings) {
      int n = graph(settings).numRows;
      int rank = settings.find(RANK).orElse(Math.min(FIRST_RANK, CutBound.sufficientRank(n)));
      // More pairs of L-BFGS save no iterations here. The certificate, not the gradient, vouches
      // for the digits.
      Map<String, Object> values = new TreeMap<>(Wiring.unitRows(n, rank));
      values.putAll(Map.of("direction.memory", 5, "stop.tolerance", 1e-7));
      return values;
    }

    @Override
    public Objective create(Context context) {
      return new MaxCut(context);
    }
  }
}
