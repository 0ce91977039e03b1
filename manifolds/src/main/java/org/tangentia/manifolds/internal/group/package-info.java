/**
 * The Lie groups SO(n) and SE(n), and the geodesics of SO(n) and U(n). The manifold U(n) itself is
 * in the package {@code stiefel}.
 */
@NullMarked
package org.tangentia.manifolds.internal.group;

import org.jspecify.annotations.NullMarked;
