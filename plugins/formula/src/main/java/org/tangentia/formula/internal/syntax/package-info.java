/** Parses formulas in MATLAB's notation into an expression graph, and checks their shapes. */
@NullMarked
package org.tangentia.formula.internal.syntax;

import org.jspecify.annotations.NullMarked;
