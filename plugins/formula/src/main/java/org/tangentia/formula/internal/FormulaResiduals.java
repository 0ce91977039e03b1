package org.tangentia.formula.internal;

import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formula.internal.autodiff.SumOfSquares;
import org.tangentia.formula.internal.eval.Evaluator;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.spi.Residuals;

/** The residuals √w · r of a formula's squared terms, one term after another. */
record FormulaResiduals(FormulaScope scope, List<Term> terms, Evaluator point)
    implements Residuals {
  /** One matrix r, its derivative along P, and the root of its weight. */
  record Term(Node value, Node derivative, double factor) {}

  static List<Term> terms(SumOfSquares squares, FormulaScope scope) {
    return squares.weights().entrySet().stream()
        .map(
            term ->
                new Term(
                    term.getKey(), scope.forwardMode.of(term.getKey()), Math.sqrt(term.getValue())))
        .toList();
  }

  @Override
  public DMatrixRMaj values() {
    return join(term -> point.dense(term.value()));
  }

  @Override
  public DMatrixRMaj derivative(DMatrixRMaj u) {
    Evaluator line = scope.along(point, u);
    return join(term -> line.dense(term.derivative()));
  }

  private DMatrixRMaj join(Function<Term, DMatrixRMaj> part) {
    int count = terms.stream().mapToInt(term -> (int) term.value().shape.size()).sum();
    DMatrixRMaj column = new DMatrixRMaj(count, 1);
    int next = 0;
    for (Term term : terms) {
      DMatrixRMaj entries = part.apply(term);
      for (int k = 0; k < entries.getNumElements(); k++) {
        column.data[next++] = term.factor() * entries.data[k];
      }
    }
    return column;
  }
}
