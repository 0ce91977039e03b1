package org.tangentia.solvers.internal.nonsmooth;

import java.util.Map;
import org.tangentia.testkit.SolverContract;

class GradientSamplingTest extends SolverContract {
  GradientSamplingTest() {
    super("gradient-sampling", Map.of());
  }
}
