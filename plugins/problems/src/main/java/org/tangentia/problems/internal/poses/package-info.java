/** Pose graphs: rotation synchronization, and the estimation of whole poses. */
@NullMarked
package org.tangentia.problems.internal.poses;

import org.jspecify.annotations.NullMarked;
