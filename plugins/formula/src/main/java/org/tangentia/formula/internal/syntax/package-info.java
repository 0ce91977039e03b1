/** The syntax trees of formulas in MATLAB's notation, with their parser and printer. */
@NullMarked
package org.tangentia.formula.internal.syntax;

import org.jspecify.annotations.NullMarked;
