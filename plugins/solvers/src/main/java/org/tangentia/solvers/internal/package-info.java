/** Solvers that are more than a direction rule and a line search. */
@NullMarked
package org.tangentia.solvers.internal;

import org.jspecify.annotations.NullMarked;
