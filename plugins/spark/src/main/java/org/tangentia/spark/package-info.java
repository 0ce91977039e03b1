/** Finite sums on Apache Spark, from Java. */
@NullMarked
package org.tangentia.spark;

import org.jspecify.annotations.NullMarked;
