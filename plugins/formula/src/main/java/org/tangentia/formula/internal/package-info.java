/**
 * The objective and the constraint {@code formula}. The package {@code syntax} parses the text into
 * a {@code graph} of operations, {@code autodiff} adds the derivatives to it as further nodes, and
 * {@code eval} computes the values of nodes on demand.
 */
@NullMarked
package org.tangentia.formula.internal;

import org.jspecify.annotations.NullMarked;
