package org.tangentia.manifolds.internal.tensor;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Matrices;

/**
 * A matrix that depends on two small numbers s and t, up to its term in st. Products of jets obey
 * the product rule, so they give first and mixed second derivatives exactly.
 *
 * @param terms the coefficients that are not 0, by {@link #CONSTANT}, {@link #S}, {@link #T} and
 *     {@link #ST}
 */
record Jet(Map<Integer, DMatrixRMaj> terms) {
  static final int CONSTANT = 0;
  static final int S = 1;
  static final int T = 2;
  static final int ST = S | T;

  DMatrixRMaj term(int which) {
    return Objects.requireNonNull(terms.get(which));
  }

  /** Applies a linear map. */
  Jet map(UnaryOperator<DMatrixRMaj> linear) {
    Map<Integer, DMatrixRMaj> images = new TreeMap<>();
    terms.forEach((which, term) -> images.put(which, linear.apply(term)));
    return new Jet(images);
  }

  /** Applies a bilinear map. The terms are added in a fixed order. */
  Jet times(Jet other, BinaryOperator<DMatrixRMaj> bilinear) {
    Map<Integer, DMatrixRMaj> sums = new TreeMap<>();
    for (int i = CONSTANT; i <= ST; i++) {
      for (int j = CONSTANT; j <= ST; j++) {
        if ((i & j) == 0 && terms.containsKey(i) && other.terms.containsKey(j)) {
          sums.merge(
              i | j, bilinear.apply(term(i), other.term(j)), (a, b) -> Matrices.add(a, 1, b));
        }
      }
    }
    return new Jet(sums);
  }
}
