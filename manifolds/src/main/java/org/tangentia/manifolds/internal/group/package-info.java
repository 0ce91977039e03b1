/**
 * The Lie groups SO(n), SE(n), SL(n) and GL(n), and the geodesics of SO(n) and U(n). The manifold
 * U(n) itself and the symplectic group are in the package {@code stiefel}.
 */
@NullMarked
package org.tangentia.manifolds.internal.group;

import org.jspecify.annotations.NullMarked;
