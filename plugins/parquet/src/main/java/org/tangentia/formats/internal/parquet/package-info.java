/** Parquet files. */
@NullMarked
package org.tangentia.formats.internal.parquet;

import org.jspecify.annotations.NullMarked;
