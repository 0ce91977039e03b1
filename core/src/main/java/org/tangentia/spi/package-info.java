/**
 * The interfaces that plugins implement, and what the framework hands to them.
 *
 * <p>Points and tangent vectors are {@link org.ejml.data.DMatrixRMaj} and are treated as values: a
 * matrix that was passed or returned is never changed afterwards, so none needs copying.
 */
@NullMarked
package org.tangentia.spi;

import org.jspecify.annotations.NullMarked;
