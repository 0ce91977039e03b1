package org.tangentia.formula.internal;

import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formula.internal.autodiff.Jacobian;
import org.tangentia.formula.internal.eval.Entries;
import org.tangentia.formula.internal.eval.Evaluator;
import org.tangentia.formula.internal.eval.Sparsity;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.spi.Residuals;

/**
 * The residuals of a formula: the entries of its squared terms, one term after another. A sparse
 * term gives only the entries of its pattern.
 */
final class FormulaResiduals {
  private final FormulaScope scope;
  private final List<Node> terms;
  private final List<Node> derivatives;
  private final Sparsity sparsity;
  private boolean planned;
  private Optional<Jacobian> jacobian = Optional.empty();

  FormulaResiduals(FormulaScope scope, List<Node> terms) {
    this.scope = scope;
    this.terms = terms;
    derivatives = terms.stream().map(scope.forwardMode::of).toList();
    sparsity = new Sparsity(scope.constants);
  }

  Residuals at(Evaluator point) {
    return new Residuals() {
      @Override
      public DMatrixRMaj values() {
        return join(terms, point);
      }

      @Override
      public DMatrixRMaj derivative(DMatrixRMaj u) {
        return join(derivatives, scope.along(point, u));
      }

      @Override
      public Optional<DMatrix> jacobian() {
        return plan().map(plan -> plan.at(point));
      }
    };
  }

  /** Plans the Jacobian on first use. That adds nodes to the graph, so one thread does it. */
  private synchronized Optional<Jacobian> plan() {
    if (!planned) {
      jacobian = Jacobian.of(terms, scope.reverseMode, sparsity, scope::offset, scope.pointSize());
      planned = true;
    }
    return jacobian;
  }

  /** Returns the values of a node for each term, at the entries of that term. */
  private DMatrixRMaj join(List<Node> nodes, Evaluator evaluator) {
    List<Entries> entries = terms.stream().map(sparsity::of).toList();
    DMatrixRMaj column = new DMatrixRMaj(entries.stream().mapToInt(Entries::size).sum(), 1);
    for (int k = 0, next = 0; k < nodes.size(); k++) {
      Entries at = entries.get(k);
      System.arraycopy(at.values(nodes.get(k), evaluator), 0, column.data, next, at.size());
      next += at.size();
    }
    return column;
  }
}
