package org.tangentia.internal.wiring;

import java.util.Map;
import java.util.Optional;
import org.tangentia.spi.Bounds;
import org.tangentia.spi.Constraint;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Problem;

/** The problem of one solve. */
record PosedProblem(
    Manifold manifold,
    String manifoldName,
    Objective objective,
    boolean maximize,
    Map<String, Constraint> constraints,
    Optional<Bounds> bounds)
    implements Problem {}
