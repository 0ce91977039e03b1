/** Tensors of fixed rank, stored as trees of small factors. */
@NullMarked
package org.tangentia.manifolds.internal.tensor;

import org.jspecify.annotations.NullMarked;
