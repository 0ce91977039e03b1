/** Benchmarks. Each prints ratios of times that it measured in one run. */
@NullMarked
package org.tangentia.benchmarks;

import org.jspecify.annotations.NullMarked;
