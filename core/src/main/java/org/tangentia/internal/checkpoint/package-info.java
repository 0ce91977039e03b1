/** Writes and reads the files from which a run can be resumed. */
@NullMarked
package org.tangentia.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
