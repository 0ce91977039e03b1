package org.tangentia.run;

import org.ejml.data.DMatrixRMaj;

/** An immutable view of a run after some number of iterations. Only Tangentia implements it. */
public interface Progress {
  /** Returns a copy of the point. */
  DMatrixRMaj point();

  /**
   * Returns a copy of one of the point's {@link org.tangentia.spi.Manifold#blocks parts}. A part
   * within a part is named as in {@code pose.rotation}.
   *
   * @throws IllegalArgumentException if none has this name
   */
  DMatrixRMaj part(String name);

  /** The cost at the point, with the user's sign. */
  double cost();

  /** The norm of the Riemannian gradient at the point. */
  double gradientNorm();

  /** The length α of the step that led here; 0 at the start. */
  double step();

  /** The steps taken: the paper's #Iter. */
  long iterations();

  /** The trial steps that were not taken: the paper's #BT. */
  long backtracks();

  /** The retractions made in search of steps: the paper's #Retr. Eval. */
  long retractions();

  /** The trial steps tested at x + αp, by a line model or by evaluating the cost. */
  long ambientEvaluations();

  /** The values of the cost on the manifold. */
  long costEvaluations();

  /** The gradients computed, those within finite differences included. */
  long gradientEvaluations();

  /** The products with the Riemannian Hessian. */
  long hessianProducts();

  /** The products with the objective's data matrices. */
  long matrixProducts();

  /** The time spent on the loaded data, with the preparing of operators and the start. */
  double seconds();
}
