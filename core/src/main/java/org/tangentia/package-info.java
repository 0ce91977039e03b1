/** Solving from Java: build an {@link org.tangentia.Optimizer}, or let Guice provide one. */
@NullMarked
package org.tangentia;

import org.jspecify.annotations.NullMarked;
