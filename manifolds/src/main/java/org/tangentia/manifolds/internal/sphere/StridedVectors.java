package org.tangentia.manifolds.internal.sphere;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * The vectors that lie in the array of one matrix. Entry i of vector k is at k · {@code
 * vectorStride} + i · {@code entryStride}.
 *
 * @param count the number of vectors
 * @param group so many neighbouring vectors form one sphere: 2 for the real and the imaginary part
 *     of a complex column, and else 1
 */
record StridedVectors(int count, int vectorStride, int entryStride, int group) {
  /** Returns ⟨aₖ, bₖ⟩ for each k, summed over the vectors of its sphere. */
  double[] dots(DMatrixRMaj a, DMatrixRMaj b) {
    int length = a.getNumElements() / count;
    double[] dots = new double[count];
    for (int k = 0; k < count; k++) {
      dots[k] = dot(a.data, b.data, k * vectorStride, length);
    }
    for (int k = 0; group > 1 && k < count; k += group) {
      Arrays.fill(dots, k, k + group, Arrays.stream(dots, k, k + group).sum());
    }
    return dots;
  }

  /**
   * Sums the even and the odd terms apart, so that the processor can overlap the additions. The JIT
   * may not reorder a floating-point sum itself.
   */
  private double dot(double[] a, double[] b, int first, int length) {
    double even = 0;
    double odd = 0;
    int at = first;
    for (int i = 1; i < length; i += 2, at += 2 * entryStride) {
      even += a[at] * b[at];
      odd += a[at + entryStride] * b[at + entryStride];
    }
    return even + odd + (length % 2 == 1 ? a[at] * b[at] : 0);
  }

  /** Returns the vectors s(k) aₖ + t(k) bₖ. */
  DMatrixRMaj combine(IntToDoubleFunction s, DMatrixRMaj a, IntToDoubleFunction t, DMatrixRMaj b) {
    int length = a.getNumElements() / count;
    DMatrixRMaj result = a.createLike();
    for (int k = 0; k < count; k++) {
      combine(
          s.applyAsDouble(k),
          a.data,
          t.applyAsDouble(k),
          b.data,
          result.data,
          k * vectorStride,
          length);
    }
    return result;
  }

  private void combine(
      double s, double[] a, double t, double[] b, double[] result, int first, int length) {
    if (entryStride == 1) { // With a constant stride, the JIT uses vector instructions.
      for (int at = first; at < first + length; at++) {
        result[at] = s * a[at] + t * b[at];
      }
    } else {
      for (int i = 0, at = first; i < length; i++, at += entryStride) {
        result[at] = s * a[at] + t * b[at];
      }
    }
  }
}
