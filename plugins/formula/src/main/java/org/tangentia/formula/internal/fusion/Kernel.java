package org.tangentia.formula.internal.fusion;

import org.ejml.data.DMatrixRMaj;

/**
 * One node's work on a block of rows. Several threads may run it at once, each on its own block.
 */
@FunctionalInterface
interface Kernel {
  void run(Block block);

  /** A kernel that builds up a whole matrix. */
  interface Collecting extends Kernel {
    /** Returns the matrix, once all blocks have run. */
    DMatrixRMaj result();
  }
}
