/** Keeps rows as blocks on a Spark cluster, and sums costs over them. */
@NullMarked
package org.tangentia.spark.internal;

import org.jspecify.annotations.NullMarked;
