package org.tangentia.openblas.internal;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Pointer;

/**
 * Uninitialized doubles off the heap. They come from malloc, so JavaCPP does not track them and
 * only {@link #free} releases them.
 */
final class NativeArray {
  /**
   * The alignment in bytes, which is a cache line. A kernel's order of summation may depend on the
   * alignment of its operands, so reproducible results need a fixed one.
   */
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

  /** Returns a pointer to the first entry. It is shared, so callers must not move its position. */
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
