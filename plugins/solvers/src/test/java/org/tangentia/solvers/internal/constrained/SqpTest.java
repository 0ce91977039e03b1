package org.tangentia.solvers.internal.constrained;

import java.util.Map;
import org.tangentia.testkit.SolverContract;

class SqpTest extends SolverContract {
  SqpTest() {
    super("sqp", Map.of());
  }
}
