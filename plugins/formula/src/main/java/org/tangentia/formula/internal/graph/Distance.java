package org.tangentia.formula.internal.graph;

import org.tangentia.spi.Manifold;

/**
 * The attribute of the operations on distances.
 *
 * @param manifold has geodesics
 * @param bothVary whether the second point depends on the variables too. The first always does
 */
public record Distance(Manifold manifold, boolean bothVary) {}
