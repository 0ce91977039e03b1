package org.tangentia.solvers.internal.constrained;

import java.util.Map;
import org.tangentia.testkit.SolverContract;

class ProjectedDescentTest extends SolverContract {
  ProjectedDescentTest() {
    super("projected-descent", Map.of());
  }
}
