package org.tangentia.spi;

import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * The smooth approximations of a cost or a constraint that has kinks, such as √(t² + w²) for |t|.
 *
 * <p>Implementations are immutable and thread-safe. What they keep during a run goes into a {@link
 * Memory} of their own.
 *
 * @param <T> {@link Objective} or {@link Constraint}
 */
public interface Smoothing<T> {
  /**
   * Measures how far a few typical points of the manifold lie from each kink. It is called first.
   */
  void begin(List<DMatrixRMaj> typicalPoints, Memory memory);

  /**
   * Returns the approximation in which each kink is rounded off. It tends to the function itself as
   * the width tends to 0. Its Hessian may be a primal-dual one, which agrees with the true one at a
   * solution and serves Newton's method better elsewhere.
   *
   * @param width the width of each rounded kink, as a share of its typical distance
   */
  T at(double width, Memory memory);

  /**
   * Updates the dual variables, if there are any, after a Newton step on the approximation.
   *
   * @param direction the whole step, a tangent at the point {@code from}
   * @param share the share of it that has led to the point {@code to}
   */
  default void update(
      double width,
      DMatrixRMaj from,
      DMatrixRMaj direction,
      double share,
      DMatrixRMaj to,
      Memory memory) {}
}
