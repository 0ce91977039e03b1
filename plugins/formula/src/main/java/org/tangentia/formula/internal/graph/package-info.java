/**
 * The expression graph: its nodes, their algebraic simplification, and the order of matrix
 * products.
 */
@NullMarked
package org.tangentia.formula.internal.graph;

import org.jspecify.annotations.NullMarked;
