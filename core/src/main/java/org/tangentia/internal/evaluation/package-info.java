/** Evaluations of the cost and its derivatives, which are counted and cached, and trial steps. */
@NullMarked
package org.tangentia.internal.evaluation;

import org.jspecify.annotations.NullMarked;
