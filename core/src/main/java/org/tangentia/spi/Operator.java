package org.tangentia.spi;

import org.ejml.data.DMatrixRMaj;

/** A constant matrix A, laid out for many products. Products are thread-safe. */
public interface Operator extends AutoCloseable {
  /** Returns AX. */
  DMatrixRMaj apply(DMatrixRMaj x);

  /** Returns AᵀX. */
  DMatrixRMaj applyTransposed(DMatrixRMaj x);

  /** Frees any native memory. Closing twice is harmless; a product after closing is an error. */
  @Override
  void close();
}
