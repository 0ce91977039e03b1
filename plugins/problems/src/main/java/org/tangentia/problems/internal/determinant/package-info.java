/** The cost (det X − 1)², with the derivatives of the determinant. */
@NullMarked
package org.tangentia.problems.internal.determinant;

import org.jspecify.annotations.NullMarked;
