package org.tangentia.openblas.internal;

import java.util.ArrayList;
import java.util.List;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The native arrays of one call, valid until {@link #close} hands them back to the pool. */
final class Scratch implements AutoCloseable {
  private final ScratchPool pool;
  private final List<NativeArray> arrays = new ArrayList<>();
  private int used;
  private long length;

  Scratch(ScratchPool pool) {
    this.pool = pool;
  }

  /** Returns uninitialized memory for so many doubles. */
  DoublePointer doubles(long count) {
    if (used == arrays.size()) {
      arrays.add(new NativeArray(count));
      length += count;
    } else if (arrays.get(used).length() < count) {
      NativeArray tooSmall = arrays.set(used, new NativeArray(count));
      length += count - tooSmall.length();
      tooSmall.free();
    }
    return arrays.get(used++).start();
  }

  IntPointer ints(long count) {
    DoublePointer memory = doubles((count + 1) / 2);
    return new IntPointer(memory).position(2 * memory.position());
  }

  /** Returns a copy in row-major order, which is Aᵀ in column-major order. */
  DoublePointer copy(DMatrixRMaj a) {
    int size = a.getNumElements();
    return doubles(size).put(a.data, 0, size);
  }

  DoublePointer copyRows(DMatrixRMaj a, int first, int rows) {
    return doubles((long) rows * a.numCols).put(a.data, first * a.numCols, rows * a.numCols);
  }

  static DMatrixRMaj readRowMajor(DoublePointer source, int rows, int columns) {
    DMatrixRMaj result = new DMatrixRMaj(rows, columns);
    source.get(result.data);
    return result;
  }

  static DMatrixRMaj readColumnMajor(DoublePointer source, int rows, int columns) {
    return CommonOps_DDRM.transpose(
        readRowMajor(source, /* rows= */ columns, /* columns= */ rows), null);
  }

  /** The number of doubles held. */
  long length() {
    return length;
  }

  void free() {
    arrays.forEach(NativeArray::free);
  }

  @Override
  public void close() {
    used = 0;
    pool.release(this);
  }
}
