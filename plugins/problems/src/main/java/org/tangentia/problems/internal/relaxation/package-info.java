/** What the semidefinite relaxations of max-cut and of pose graphs share. */
@NullMarked
package org.tangentia.problems.internal.relaxation;

import org.jspecify.annotations.NullMarked;
