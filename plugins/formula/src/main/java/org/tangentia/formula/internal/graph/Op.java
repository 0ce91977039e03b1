package org.tangentia.formula.internal.graph;

/** The operations of a graph, on the arguments a, b, …. A number is a 1 × 1 matrix. */
public enum Op {
  NUMBER,
  DATA,
  EYE,
  /** The point X, or one of its parts. */
  VARIABLE,
  /** What a call gives: a direction in the shape of a variable, or the weights of a constraint. */
  DIRECTION,
  /** The step length α. */
  STEP,
  SUM,
  /** A fixed multiple of a. */
  SCALE,
  TRANSPOSE,
  /** Repeats a row, a column or a number. */
  EXPAND,
  /** Sums to a row, a column or a number. */
  REDUCE,
  /** The number a times the matrix b. */
  TIMES,
  PRODUCT,
  HADAMARD,
  DOT,
  /** A function of each entry. */
  MAP,
  INVERSE,
  DETERMINANT,
  LOG_DETERMINANT,
  LOG_SUM_EXP,
  /** The eigenvalues of a symmetric a, as a row above its eigenvectors. */
  EIGEN,
  /** A function of the symmetric a, whose {@link #EIGEN} is b. */
  SPECTRAL,
  /** That function's derivative along c. */
  SPECTRAL_DERIVATIVE,
  /** Its second derivative along c and d. */
  SPECTRAL_SECOND_DERIVATIVE,
  /** f(a + b) − f(a) for each entry. */
  MAP_CHANGE,
  /**
   * The change of a {@link #SPECTRAL} between the {@link #EIGEN}s a and b, of matrices that differ
   * by c.
   */
  SPECTRAL_CHANGE,
  /** det(I + a) − 1. */
  DETERMINANT_CHANGE,
  /** logsumexp(a + b) − logsumexp(a). */
  LOG_SUM_EXP_CHANGE;

  boolean isLinear() {
    return this == SCALE || this == TRANSPOSE || this == EXPAND || this == REDUCE;
  }

  boolean isBilinear() {
    return this == TIMES || this == PRODUCT || this == HADAMARD || this == DOT;
  }
}
