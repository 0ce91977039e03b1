package org.tangentia.formula;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tangentia.formula.Expression.all;
import static org.tangentia.formula.Expression.number;
import static org.tangentia.formula.Expression.range;
import static org.tangentia.formula.Expression.sumOver;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.tangentia.formula.internal.Fixture;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.InputException;
import org.tangentia.spi.MatrixStack;

/** Expressions in Java, for X = [1 2 3; 4 5 6]. */
class ExpressionTest {
  private static final DMatrixRMaj POINT = new DMatrixRMaj(new double[][] {{1, 2, 3}, {4, 5, 6}});
  private static final Expression X = Expression.variable("X");

  private static Evaluation evaluate(Expression cost, String... leftOut) {
    Map<String, Object> settings = new HashMap<>(cost.asCost());
    settings.remove("type");
    List.of(leftOut).forEach(settings::remove);
    return new Fixture(2, 3).plugins.objective("formula", settings).at(POINT);
  }

  @Test
  void theTreeAndItsTextHaveOneValue() {
    Expression stack =
        Expression.data("T", new MatrixStack(new DMatrixRMaj(new double[][] {{1, 0}, {0, 10}}), 2));
    Expression pairs =
        sumOver(range(1, 2), i -> sumOver(range(i.plus(number(1)), number(3)), j -> X.at(i, j)));
    Expression members = sumOver(range(1, 2), k -> stack.member(k).times(X.at(all(), k)));
    Expression joined =
        Expression.row(X.at(Expression.end()), X.max().negate(), X.sum(2).at(1))
            .powerEach(2)
            .mean();
    Expression cost = pairs.plus(members).plus(joined).plus(number(3).complex(X.at(2)).abs());

    Fixture.assertSmall("the tree", evaluate(cost).value() - (11 + 51 + 36 + 5), 1e-13);
    Fixture.assertSmall(
        cost.toString(), evaluate(cost, "expression").value() - (11 + 51 + 36 + 5), 1e-13);
  }

  /** The first has more characters than the parser reads, and the second would have 2⁶⁰. */
  @Test
  void anExpressionHasNoneOfTheLimitsOfItsText() {
    Expression many =
        IntStream.rangeClosed(1, 10_000)
            .mapToObj(k -> X.at(2).times(k))
            .reduce(Expression::plus)
            .orElseThrow();
    Expression shared = X.at(2);
    for (int k = 0; k < 60; k++) {
      shared = shared.timesEach(shared).sqrt();
    }

    Fixture.assertSmall(
        "many terms", evaluate(many).gradient().get(1, 0) - 10_000 * 10_001 / 2.0, 0);
    Fixture.assertSmall("shared parts", evaluate(shared).gradient().get(1, 0) - 1, 1e-13);
  }

  @Test
  void anErrorQuotesTheFaultyPart() {
    assertThatThrownBy(() -> evaluate(X.times(X).sum().plus(number(1))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("in X * X: cannot multiply 2 x 3 by 2 x 3");
  }
}
