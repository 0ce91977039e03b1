/** Symmetric and Hermitian positive definite matrices. */
@NullMarked
package org.tangentia.manifolds.internal.spd;

import org.jspecify.annotations.NullMarked;
