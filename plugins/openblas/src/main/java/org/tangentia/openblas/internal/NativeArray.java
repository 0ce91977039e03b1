package org.tangentia.openblas.internal;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Pointer;

/**
 * Uninitialized doubles off the heap. They come from malloc, so JavaCPP does not track them and
 * only {@link #free} releases them.
 */
final class NativeArray {
  /** Kernels may order their sums by alignment, so equal bits need equal alignment. */
  private static final int ALIGNMENT = 64;

  private final Pointer block;
  private final long offset;
  private final long length;
  private final DoublePointer start;

  NativeArray(long length) {
    long bytes = length * Double.BYTES + ALIGNMENT;
    Pointer allocated = Pointer.malloc(bytes);
    if (allocated == null) {
      throw new OutOfMemoryError("cannot allocate " + bytes + " bytes of native memory");
    }
    this.block = allocated;
    this.offset = (-allocated.address() & (ALIGNMENT - 1)) / Double.BYTES;
    this.length = length;
    this.start = at(0);
  }

  long length() {
    return length;
  }

  /** The first entry. The pointer is shared, so its position must stay. */
  DoublePointer start() {
    return start;
  }

  DoublePointer at(long index) {
    return new DoublePointer(block).position(offset + index);
  }

  void free() {
    Pointer.free(block);
  }
}
