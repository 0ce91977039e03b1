/** The default solver, which chooses a method from the structure of the problem. */
@NullMarked
package org.tangentia.internal.auto;

import org.jspecify.annotations.NullMarked;
