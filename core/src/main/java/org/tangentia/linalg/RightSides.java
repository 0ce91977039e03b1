package org.tangentia.linalg;

/**
 * Right sides z that are overwritten by the solution, one {@link Panel} at a time. Each method
 * takes the panel's entries, the place of its first column, and its width. D is its diagonal block,
 * and B the rows below.
 */
interface RightSides {
  /** z[rows] −= B z[columns], for a range of the rows. */
  void subtractFromRows(double[] l, int first, int width, int[] rows, int from, int to);

  /** z[columns] = D⁻¹ z[columns]. */
  void solveLower(double[] l, int first, int width);

  /** z[columns] −= Bᵀ z[rows]. */
  void subtractFromColumns(double[] l, int first, int width, int[] rows);

  /** z[columns] = D⁻ᵀ z[columns]. */
  void solveUpper(double[] l, int first, int width);
}
