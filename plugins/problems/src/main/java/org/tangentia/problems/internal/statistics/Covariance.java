package org.tangentia.problems.internal.statistics;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** The sample covariance C of some rows. */
interface Covariance {
  /** The mean, as a row. */
  DMatrixRMaj mean();

  /** Returns the diagonal of C, as a row. */
  DMatrixRMaj variances();

  /** Returns CX without forming C. */
  DMatrixRMaj times(DMatrixRMaj x);

  /** Forms C. */
  DMatrixRMaj matrix();

  /** Returns the centred rows times X, if they are on this machine. */
  Optional<DMatrixRMaj> scores(DMatrixRMaj x);
}
