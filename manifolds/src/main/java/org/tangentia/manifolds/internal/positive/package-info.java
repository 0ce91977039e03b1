/** Matrices of positive entries: unconstrained, column-stochastic and doubly stochastic. */
@NullMarked
package org.tangentia.manifolds.internal.positive;

import org.jspecify.annotations.NullMarked;
