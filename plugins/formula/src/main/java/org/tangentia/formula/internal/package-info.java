/**
 * Compiles formulas to a graph, derives its derivatives as further nodes, and evaluates them
 * lazily.
 */
@NullMarked
package org.tangentia.formula.internal;

import org.jspecify.annotations.NullMarked;
