/**
 * Tables of cells, as CSV, Excel, Parquet and edge lists hold them, with detection of the
 * delimiter, the decimal mark and labels.
 */
@NullMarked
package org.tangentia.formats.internal.table;

import org.jspecify.annotations.NullMarked;
