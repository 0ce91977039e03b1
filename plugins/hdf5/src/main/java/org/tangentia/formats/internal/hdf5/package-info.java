/** HDF5 files, and those of MATLAB 7.3 among them. */
@NullMarked
package org.tangentia.formats.internal.hdf5;

import org.jspecify.annotations.NullMarked;
