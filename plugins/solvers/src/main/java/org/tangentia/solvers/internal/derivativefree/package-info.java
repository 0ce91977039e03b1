/** Methods that use values of the cost alone. */
@NullMarked
package org.tangentia.solvers.internal.derivativefree;

import org.jspecify.annotations.NullMarked;
