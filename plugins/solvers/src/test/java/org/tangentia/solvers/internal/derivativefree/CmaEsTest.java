package org.tangentia.solvers.internal.derivativefree;

import java.util.Map;
import org.tangentia.testkit.SolverContract;

class CmaEsTest extends SolverContract {
  CmaEsTest() {
    super("cma-es", Map.of());
  }
}
