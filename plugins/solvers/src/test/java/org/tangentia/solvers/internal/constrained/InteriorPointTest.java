package org.tangentia.solvers.internal.constrained;

import java.util.Map;
import org.tangentia.testkit.SolverContract;

class InteriorPointTest extends SolverContract {
  InteriorPointTest() {
    super("interior-point", Map.of());
  }
}
