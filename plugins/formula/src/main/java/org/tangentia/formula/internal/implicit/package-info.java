/** The manifold of the points at which some equations hold. */
@NullMarked
package org.tangentia.formula.internal.implicit;

import org.jspecify.annotations.NullMarked;
