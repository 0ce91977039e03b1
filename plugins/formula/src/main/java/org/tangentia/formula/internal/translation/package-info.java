/**
 * Translates a syntax tree into an expression graph, and checks its shapes and indices. The graph
 * has real matrices only: a complex one becomes two, and all terms of a sum become the rows of one.
 */
@NullMarked
package org.tangentia.formula.internal.translation;

import org.jspecify.annotations.NullMarked;
