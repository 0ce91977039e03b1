/** A restarted Lanczos method for a few extreme eigenpairs of a large symmetric matrix. */
@NullMarked
package org.tangentia.problems.internal.krylov;

import org.jspecify.annotations.NullMarked;
