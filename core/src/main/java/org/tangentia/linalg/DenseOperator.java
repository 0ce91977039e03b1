package org.tangentia.linalg;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Operator;

/** A dense matrix that stays where it is, on the heap. */
final class DenseOperator implements Operator {
  private final Backend backend;
  private final DMatrixRMaj matrix;
  private volatile boolean closed;

  DenseOperator(Backend backend, DMatrixRMaj matrix) {
    this.backend = backend;
    this.matrix = matrix;
  }

  @Override
  public DMatrixRMaj apply(DMatrixRMaj x) {
    Operands.open(closed);
    return backend.multiply(matrix, x);
  }

  @Override
  public DMatrixRMaj applyTransposed(DMatrixRMaj x) {
    Operands.open(closed);
    return backend.multiplyTransposeA(matrix, x);
  }

  @Override
  public void close() {
    closed = true;
  }
}
