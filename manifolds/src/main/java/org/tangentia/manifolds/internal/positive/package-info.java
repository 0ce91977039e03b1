/**
 * Matrices of positive entries: unconstrained, column-stochastic, doubly stochastic, symmetric
 * stochastic, and transport plans with given row and column sums.
 */
@NullMarked
package org.tangentia.manifolds.internal.positive;

import org.jspecify.annotations.NullMarked;
