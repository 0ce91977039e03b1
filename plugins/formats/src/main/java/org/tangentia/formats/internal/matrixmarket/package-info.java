/** The Matrix Market exchange format. */
@NullMarked
package org.tangentia.formats.internal.matrixmarket;

import org.jspecify.annotations.NullMarked;
