/** Sparse matrices in the Harwell-Boeing and Rutherford-Boeing formats. */
@NullMarked
package org.tangentia.formats.internal.harwellboeing;

import org.jspecify.annotations.NullMarked;
