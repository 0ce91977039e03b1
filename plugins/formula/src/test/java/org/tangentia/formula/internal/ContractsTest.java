package org.tangentia.formula.internal;

import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.tangentia.testkit.ConstraintContract;
import org.tangentia.testkit.ManifoldContract;
import org.tangentia.testkit.ObjectiveContract;

/** Formulas inherit the contracts, also on a manifold with parts. */
class ContractsTest {
  private static final Map<String, Object> DATA = Map.of("A", Fixture.gaussian(6, 6, 1));

  @Nested
  class OnStiefel extends ObjectiveContract {
    OnStiefel() {
      super(
          "formula",
          Map.of("cost", "trace(X'*A*X) + logsumexp(A*X)", "data", DATA),
          "stiefel",
          Map.of("rows", 6, "columns", 2));
    }
  }

  @Nested
  class OnParts extends ObjectiveContract {
    OnParts() {
      super(
          "formula",
          Map.of("cost", "norm(left*right' - A)^2", "data", DATA),
          "fixed-rank",
          Map.of("rows", 6, "columns", 6, "rank", 2));
    }
  }

  @Nested
  class RedundantEquations extends ManifoldContract {
    RedundantEquations() {
      super(
          "implicit",
          Map.of(
              "rows",
              6,
              "columns",
              2,
              "equations",
              "X' * (eye(6) + A' * A / 6) * X - eye(2)",
              "data",
              DATA));
    }
  }

  @Nested
  class EquationsOfMixedUnits extends ManifoldContract {
    EquationsOfMixedUnits() {
      super(
          "implicit", Map.of("rows", 4, "equations", "[1e6 * sum(exp(X)); sum(X.^4)] == [5e6; 2]"));
    }
  }

  @Nested
  class Relation extends ConstraintContract {
    Relation() {
      super(
          "formula",
          Map.of("relation", "sin(A*X) >= X - 1", "data", DATA),
          "stiefel",
          Map.of("rows", 6, "columns", 2));
    }
  }
}
