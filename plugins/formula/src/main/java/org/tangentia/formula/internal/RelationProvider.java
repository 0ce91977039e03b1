package org.tangentia.formula.internal;

import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Constraint;
import org.tangentia.spi.ConstraintProvider;
import org.tangentia.spi.Context;
import org.tangentia.spi.Setting;

/** Provides the constraint {@code formula}. */
public final class RelationProvider extends ConstraintProvider {
  private static final Setting<String> RELATION =
      Setting.text(
          "relation", "two formulas with <=, >= or == between them, which holds for each entry");

  public RelationProvider() {
    super(
        "formula",
        "A constraint as a formula. Without data of its own, it has the cost's",
        RELATION,
        Program.DATA);
  }

  @Override
  public int preference() {
    return 1;
  }

  @Override
  public Constraint create(Context context) {
    Program program = new Program(context, RELATION);
    Parser.Relation relation = program.parser.relation();
    program.requireSymmetry();
    Node c = program.chains.order(relation.difference());
    Map<String, Node> gradient =
        program.adjoints.of(Map.of(c, program.graph.direction(c.shape, "")));
    UnaryOperator<DMatrixRMaj> values = x -> program.at(x).dense(c);
    BinaryOperator<DMatrixRMaj> weighted =
        (x, w) -> program.assemble(gradient, program.at(x).given(weights -> w));
    return relation.isEquality()
        ? Constraint.equalToZero(values, weighted)
        : Constraint.atMostZero(values, weighted);
  }
}
