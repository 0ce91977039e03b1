package org.tangentia.spi;

import java.util.Map;
import java.util.Optional;

/**
 * How a point stands with a solver for which a small gradient of the cost is not the goal. The run
 * has converged if the point is settled and the witness, if there is one, is stationary.
 *
 * @param cost the cost that is minimized, with any term that the solver adds
 * @param witness the same point under a smooth cost that is stationary at a solution, such as a
 *     Lagrangian. Its gradient norm is reported.
 * @param settled whether the solver's other conditions hold, such as feasibility
 * @param details further {@link Evaluation#details}
 */
public record Standing(
    double cost, Optional<Iterate> witness, boolean settled, Map<String, Object> details) {}
