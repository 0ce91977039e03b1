/**
 * Matrices with orthonormal columns and their quotients: the Stiefel and Grassmann manifolds, real,
 * complex, generalized and symplectic, the flag manifolds and projective space. The unitary and the
 * symplectic group are here too, as square Stiefel manifolds.
 */
@NullMarked
package org.tangentia.manifolds.internal.stiefel;

import org.jspecify.annotations.NullMarked;
