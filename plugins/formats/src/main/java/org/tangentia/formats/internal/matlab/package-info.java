/** The MAT files of MATLAB and Octave, at level 5. */
@NullMarked
package org.tangentia.formats.internal.matlab;

import org.jspecify.annotations.NullMarked;
