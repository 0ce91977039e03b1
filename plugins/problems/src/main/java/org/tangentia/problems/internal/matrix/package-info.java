/** Small operations on dense and sparse matrices that several problems share. */
@NullMarked
package org.tangentia.problems.internal.matrix;

import org.jspecify.annotations.NullMarked;
