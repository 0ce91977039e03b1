/** Formulas from Java. */
@NullMarked
package org.tangentia.formula;

import org.jspecify.annotations.NullMarked;
