package org.tangentia.spi;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The simple bounds of a problem: those {@link Constraint#isLinear linear} inequalities of which
 * each entry limits one entry of the point, where the manifold lets that entry move alone. A run
 * starts within them. Entries are numbered by rows. Only Tangentia implements it.
 */
public interface Bounds {
  /** The lower bound of an entry of the point, which may be −∞. */
  double lower(int entry);

  /** The upper bound of an entry of the point, which may be ∞. */
  double upper(int entry);

  /** Returns a new matrix, in which each entry of x that crosses a bound is moved onto it. */
  DMatrixRMaj clip(DMatrixRMaj x);

  /**
   * If the named constraint is one of the bounds, returns its transposed Jacobian, which has
   * exactly one entry in each column. Callers must not change it.
   */
  Optional<DMatrixSparseCSC> gradients(String constraint);
}
