package org.tangentia.formula.internal.graph;

/** The operations of a graph, on the arguments a, b, …. A number is a 1 × 1 matrix. */
public enum Op {
  NUMBER,
  DATA,
  IDENTITY,
  /** The point X, or one of its parts. */
  VARIABLE,
  /** A direction P in the shape of a variable, or the weights of the entries of a constraint. */
  DIRECTION,
  /** The step length α. */
  STEP,
  SUM,
  /** A fixed multiple of a. */
  SCALE,
  TRANSPOSE,
  /** Broadcasts a row, a column or a number to a larger shape. */
  EXPAND,
  /** Sums to a row, a column or a number. */
  REDUCE,
  /** The number a times the matrix b. */
  TIMES,
  /** The matrix product ab. */
  PRODUCT,
  /** The entrywise product of a and b. */
  HADAMARD,
  /** The inner product tr(aᵀb). */
  DOT,
  /** A function of each entry. */
  MAP,
  INVERSE,
  DETERMINANT,
  LOG_DETERMINANT,
  LOG_SUM_EXP,
  /** The eigenvalues of a symmetric a, as a row above its eigenvectors. */
  EIGEN,
  /** A matrix function, such as expm, of the symmetric a, whose {@link #EIGEN} is b. */
  SPECTRAL,
  /** The derivative of that matrix function along the third argument. */
  SPECTRAL_DERIVATIVE,
  /** Its second derivative along the third and fourth arguments. */
  SPECTRAL_SECOND_DERIVATIVE,
  /** f(a + b) − f(a) for each entry. */
  MAP_CHANGE,
  /**
   * f(B) − f(A) for a matrix function f. The arguments are the {@link #EIGEN}s of A and B, and B −
   * A.
   */
  SPECTRAL_CHANGE,
  /** det(I + a) − 1. */
  DETERMINANT_CHANGE,
  /** logsumexp(a + b) − logsumexp(a). */
  LOG_SUM_EXP_CHANGE;

  public boolean isLinear() {
    return this == SCALE || this == TRANSPOSE || this == EXPAND || this == REDUCE;
  }

  public boolean isBilinear() {
    return this == TIMES || this == PRODUCT || this == HADAMARD || this == DOT;
  }
}
