package org.tangentia.internal.stopping;

import java.time.Duration;
import java.util.Optional;

/**
 * When a run stops.
 *
 * @param gradientNorm the absolute test, which replaces the default one
 * @param tolerance the relative tolerance of the default test
 * @param secondOrder whether a stationary point is tested for negative curvature
 * @param acceptsCertificate whether a start that the objective certifies has converged
 */
public record StoppingOptions(
    Optional<Double> gradientNorm,
    double tolerance,
    boolean secondOrder,
    boolean acceptsCertificate,
    int maxIterations,
    Optional<Duration> maxTime) {}
