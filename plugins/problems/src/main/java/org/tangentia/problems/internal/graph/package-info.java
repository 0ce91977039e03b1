/** Max-cut: its semidefinite relaxation, the certificate, and the rounding to a cut. */
@NullMarked
package org.tangentia.problems.internal.graph;

import org.jspecify.annotations.NullMarked;
