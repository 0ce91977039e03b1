/** The unit sphere, and products of spheres such as the oblique manifold. */
@NullMarked
package org.tangentia.manifolds.internal.sphere;

import org.jspecify.annotations.NullMarked;
