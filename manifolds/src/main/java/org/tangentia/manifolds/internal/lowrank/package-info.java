/**
 * Matrices of fixed rank. General and positive semidefinite matrices, the elliptope, the
 * spectrahedron and Kendall's shapes are stored as factors, and essential matrices in full.
 */
@NullMarked
package org.tangentia.manifolds.internal.lowrank;

import org.jspecify.annotations.NullMarked;
