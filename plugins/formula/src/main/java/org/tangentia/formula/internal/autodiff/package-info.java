/**
 * Automatic differentiation. Every derivative is built once, as further nodes of the expression
 * graph.
 */
@NullMarked
package org.tangentia.formula.internal.autodiff;

import org.jspecify.annotations.NullMarked;
