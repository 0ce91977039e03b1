package org.tangentia.linesearch.internal;

import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.tangentia.testkit.LineSearchContract;

/** Every line search inherits its contract. */
class ContractsTest {
  @Nested
  class Plain extends LineSearchContract {
    Plain() {
      super("armijo", Map.of());
    }
  }

  @Nested
  class Modified extends LineSearchContract {
    Modified() {
      super("modified-armijo", Map.of("initial-step", 1));
    }
  }

  @Nested
  class Corrected extends LineSearchContract {
    Corrected() {
      super("corrected-armijo", Map.of());
    }
  }

  @Nested
  class StrongWolfe extends LineSearchContract {
    StrongWolfe() {
      super("wolfe", Map.of());
    }
  }

  @Nested
  class WeakWolfe extends LineSearchContract {
    WeakWolfe() {
      super("wolfe", Map.of("conditions", "weak", "screen", "corrected"));
    }
  }

  @Nested
  class ApproximateWolfe extends LineSearchContract {
    ApproximateWolfe() {
      super("wolfe", Map.of("conditions", "approximate"));
    }
  }

  @Nested
  class MeanOfCosts extends LineSearchContract {
    MeanOfCosts() {
      super("nonmonotone", Map.of());
    }
  }

  @Nested
  class Fixed extends LineSearchContract {
    Fixed() {
      super("fixed", Map.of());
    }
  }
}
