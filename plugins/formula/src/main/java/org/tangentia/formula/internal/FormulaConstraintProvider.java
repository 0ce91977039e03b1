package org.tangentia.formula.internal;

import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.translation.Translator;
import org.tangentia.spi.Constraint;
import org.tangentia.spi.ConstraintProvider;
import org.tangentia.spi.Context;
import org.tangentia.spi.Setting;

/** Provides the constraint {@code formula}. */
public final class FormulaConstraintProvider extends ConstraintProvider {
  private static final Setting<String> RELATION =
      Setting.text(
          "relation", "two formulas with <=, >= or == between them, which holds for each entry");

  public FormulaConstraintProvider() {
    super(
        "formula",
        "A constraint as a formula. Without data of its own, it has the cost's",
        RELATION,
        FormulaScope.DATA,
        FormulaScope.EXPRESSION);
  }

  /** Makes this the type of a constraint that names none. */
  @Override
  public int preference() {
    return 1;
  }

  @Override
  public Constraint create(Context context) {
    FormulaScope scope = new FormulaScope(context, RELATION, true);
    Translator.Relation relation = scope.translator.relation(scope.formula);
    Node c = scope.chains.order(relation.difference());
    scope.check(c);
    // The gradient of ⟨W, c(X)⟩. The weights W enter as the input of the direction layer.
    Map<String, Node> gradient =
        scope.reverseMode.of(Map.of(c, scope.graph.direction(c.shape, "")));
    UnaryOperator<DMatrixRMaj> values = x -> scope.at(x).dense(c);
    List<Node> roots = List.copyOf(gradient.values());
    BinaryOperator<DMatrixRMaj> weighted =
        (x, w) ->
            scope.assemble(gradient, scope.at(x).withLeaves(weights -> w).computingTogether(roots));
    return relation.isEquality()
        ? Constraint.equalToZero(values, weighted)
        : Constraint.atMostZero(values, weighted);
  }
}
