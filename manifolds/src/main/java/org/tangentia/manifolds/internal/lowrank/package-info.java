/**
 * Matrices of fixed rank, stored as factors: general, positive semidefinite and correlation
 * matrices.
 */
@NullMarked
package org.tangentia.manifolds.internal.lowrank;

import org.jspecify.annotations.NullMarked;
