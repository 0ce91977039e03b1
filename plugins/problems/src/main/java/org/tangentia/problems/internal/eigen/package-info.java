/**
 * Symmetric eigenvalue problems, posed as the minimization of a trace, and their preconditioners.
 */
@NullMarked
package org.tangentia.problems.internal.eigen;

import org.jspecify.annotations.NullMarked;
