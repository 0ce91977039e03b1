/** Linear spaces: all real or complex matrices, and the symmetric and skew-symmetric ones. */
@NullMarked
package org.tangentia.manifolds.internal.euclidean;

import org.jspecify.annotations.NullMarked;
