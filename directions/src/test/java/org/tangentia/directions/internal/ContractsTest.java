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

  @Nested
  class LimitedMemory extends DirectionRuleContract {
    LimitedMemory() {
      super("lbfgs", Map.of());
    }
  }

  @Nested
  class Transported extends DirectionRuleContract {
    Transported() {
      super("lbfgs", Map.of("memory", 2, "transport", "always"));
    }
  }

  @Nested
  class TwoPointStep extends DirectionRuleContract {
    TwoPointStep() {
      super("barzilai-borwein", Map.of());
    }
  }

  @Nested
  class HestenesStiefel extends DirectionRuleContract {
    HestenesStiefel() {
      super("conjugate-gradient", Map.of("formula", "hestenes-stiefel"));
    }
  }

  @Nested
  class PolakRibiere extends DirectionRuleContract {
    PolakRibiere() {
      super("conjugate-gradient", Map.of("formula", "polak-ribiere"));
    }
  }

  @Nested
  class FletcherReeves extends DirectionRuleContract {
    FletcherReeves() {
      super("conjugate-gradient", Map.of("formula", "fletcher-reeves"));
    }
  }

  @Nested
  class DaiYuan extends DirectionRuleContract {
    DaiYuan() {
      super("conjugate-gradient", Map.of("formula", "dai-yuan"));
    }
  }

  @Nested
  class HagerZhang extends DirectionRuleContract {
    HagerZhang() {
      super("conjugate-gradient", Map.of("formula", "hager-zhang"));
    }
  }
}
