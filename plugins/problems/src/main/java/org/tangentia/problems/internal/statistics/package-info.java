/**
 * Problems of data analysis: principal components, the Karcher mean, joint diagonalization,
 * Procrustes alignment and the nearest correlation matrix.
 */
@NullMarked
package org.tangentia.problems.internal.statistics;

import org.jspecify.annotations.NullMarked;
