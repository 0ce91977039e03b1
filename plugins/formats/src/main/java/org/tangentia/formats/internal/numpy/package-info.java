/** NumPy's .npy and .npz files, and SciPy's sparse matrices within the latter. */
@NullMarked
package org.tangentia.formats.internal.numpy;

import org.jspecify.annotations.NullMarked;
