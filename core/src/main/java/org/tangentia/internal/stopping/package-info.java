/**
 * The stopping criteria, one class for each, and the estimate of rounding noise that they rest on.
 */
@NullMarked
package org.tangentia.internal.stopping;

import org.jspecify.annotations.NullMarked;
