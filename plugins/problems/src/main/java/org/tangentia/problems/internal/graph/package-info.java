/**
 * Problems on graphs, whose semidefinite relaxations certify a global minimum: max-cut and rotation
 * synchronization.
 */
@NullMarked
package org.tangentia.problems.internal.graph;

import org.jspecify.annotations.NullMarked;
