package org.tangentia.problems.internal;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** The sample covariance C of some rows. */
interface Covariance {
  /** The mean, as a row. */
  DMatrixRMaj mean();

  /** Returns tr C. */
  double total();

  /** Returns CX, from the rows. */
  DMatrixRMaj times(DMatrixRMaj x);

  /** Returns C itself. */
  DMatrixRMaj formed();

  /** Returns the centred rows times X, if they are on this machine. */
  Optional<DMatrixRMaj> scores(DMatrixRMaj x);

  /** Subtracts a row from each row. */
  static DMatrixRMaj less(DMatrixRMaj a, DMatrixRMaj row) {
    DMatrixRMaj result = a.createLike();
    for (int first = 0; first < result.data.length; first += a.numCols) {
      for (int j = 0; j < a.numCols; j++) {
        result.data[first + j] = a.data[first + j] - row.data[j];
      }
    }
    return result;
  }
}
