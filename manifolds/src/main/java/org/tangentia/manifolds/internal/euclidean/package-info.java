/**
 * Flat spaces: all real or complex matrices, the symmetric and skew-symmetric ones, affine
 * subspaces, angles, and a single point.
 */
@NullMarked
package org.tangentia.manifolds.internal.euclidean;

import org.jspecify.annotations.NullMarked;
