/**
 * Matrices with orthonormal columns: the Stiefel and Grassmann manifolds, real, complex and
 * generalized. The unitary group is here too, as the square complex Stiefel manifold.
 */
@NullMarked
package org.tangentia.manifolds.internal.stiefel;

import org.jspecify.annotations.NullMarked;
