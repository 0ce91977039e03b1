package org.tangentia.solvers.internal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;

/** Builds a matrix entry by entry. */
public final class Entrywise {
  private Entrywise() {}

  public static DMatrixRMaj map(DMatrixRMaj a, IntToDoubleFunction entry) {
    DMatrixRMaj result = a.createLike();
    Arrays.setAll(result.data, entry);
    return result;
  }
}
