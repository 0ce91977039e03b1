/** The files that a run writes: matrices, the trace and the report. */
@NullMarked
package org.tangentia.internal.output;

import org.jspecify.annotations.NullMarked;
