/** Products and powers of manifolds. */
@NullMarked
package org.tangentia.manifolds.internal.product;

import org.jspecify.annotations.NullMarked;
