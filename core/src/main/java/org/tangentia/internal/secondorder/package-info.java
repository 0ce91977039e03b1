/** Quadratic models of the cost, and the trust-region method that solves them exactly. */
@NullMarked
package org.tangentia.internal.secondorder;

import org.jspecify.annotations.NullMarked;
