/** Hyperbolic space, in the hyperboloid model and as the Poincaré ball. */
@NullMarked
package org.tangentia.manifolds.internal.hyperbolic;

import org.jspecify.annotations.NullMarked;
