package org.tangentia.problems.internal.krylov;

/**
 * A spectral transformation T of a matrix A. It has the eigenvectors of A, and its largest
 * eigenvalues belong to the least ones of A.
 */
interface Transformation {
  /**
   * The relative error that a wanted eigenvector may have, in the norm of A. An eigenvalue's error
   * is the square of that, which is below rounding.
   */
  double TOLERANCE = 3e-9;

  int size();

  /** Returns Tv in a new array. The second argument is {@link #lowered lowered(v)}. */
  double[] apply(double[] v, double[] lowered);

  /** Returns Bv, for the inner product uᵀBv in which T is symmetric. It may be v itself. */
  default double[] lowered(double[] v) {
    return v;
  }

  /**
   * The norm of Ty − θy up to which a unit vector y counts as an eigenvector.
   *
   * @param norm an estimate of the norm of T
   */
  double allowedResidual(double theta, double norm);

  /**
   * Whether T is small on all that is unwanted. One more application of T then cleans a vector, and
   * the Lanczos relation gives it for free.
   */
  boolean damps();
}
