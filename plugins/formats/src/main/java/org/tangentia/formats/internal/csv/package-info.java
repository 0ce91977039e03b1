/** The format {@code csv}: tables in delimited text. */
@NullMarked
package org.tangentia.formats.internal.csv;

import org.jspecify.annotations.NullMarked;
