package org.tangentia.directions.internal;

import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.tangentia.testkit.DirectionRuleContract;

/** Every direction rule inherits its contract. */
class ContractsTest {
  @Nested
  class Steepest extends DirectionRuleContract {
    Steepest() {
      super("steepest-descent", Map.of());
    }
  }

  @Nested
  class InexactNewton extends DirectionRuleContract {
    InexactNewton() {
      super("newton", Map.of());
    }
  }

  @Nested
  class DenseBfgs extends DirectionRuleContract {
    DenseBfgs() {
      super("bfgs", Map.of());
    }
  }
}
