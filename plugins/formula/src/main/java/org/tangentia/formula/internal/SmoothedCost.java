package org.tangentia.formula.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import org.tangentia.formula.internal.eval.Evaluator;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Smoothing;

/** One smooth approximation of a formula's cost. */
record SmoothedCost(
    FormulaScope scope,
    SmoothedNode node,
    SmoothedNode.Approximation approximation,
    Supplier<Optional<DMatrixSparseCSC>> pattern)
    implements Objective {
  /** Returns the smoothing of a cost with kinks, whose graphs are built at their first use. */
  static Smoothing<Objective> smoothing(FormulaScope scope, Node cost) {
    Supplier<SmoothedNode> node =
        scope.builtOnDemand(() -> new SmoothedNode(scope, cost, scope.graph.number(1)));
    Supplier<Optional<DMatrixSparseCSC>> pattern =
        scope.builtOnDemand(() -> node.get().derivatives.hessianPattern());
    return SmoothedNode.smoothing(
        node, approximation -> new SmoothedCost(scope, node.get(), approximation, pattern));
  }

  @Override
  public Optional<DMatrixSparseCSC> hessianPattern() {
    return pattern.get();
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    Evaluator point = scope.at(x, approximation.widths);
    return new Evaluation() {
      private @Nullable UnaryOperator<DMatrixRMaj> hessian;

      @Override
      public double value() {
        return point.computingTogether(List.of(node.values)).number(node.values);
      }

      @Override
      public DMatrixRMaj gradient() {
        return scope.variables.assemble(
            node.derivatives.gradient, point.computingTogether(node.derivatives.gradientNodes));
      }

      @Override
      public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
        return Optional.of(this::product);
      }

      private DMatrixRMaj product(DMatrixRMaj u) {
        if (hessian == null) {
          hessian =
              scope.product(node.primalDual.hessian, scope.at(x, approximation.withCurvatureAt(x)));
        }
        return hessian.apply(u);
      }
    };
  }
}
