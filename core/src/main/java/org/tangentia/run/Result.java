package org.tangentia.run;

import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** The immutable outcome of a run. Only Tangentia implements it. */
public interface Result extends Progress {
  /** Why the run ended. */
  Status status();

  /** A sentence that says why the run ended and, if it did not converge, what to try. */
  String message();

  /** The solver, direction rule and line search that ran, in words for people. */
  default String method() {
    return "";
  }

  /**
   * Which of several starts led to this result, from 0. That start's seed is the run's plus this
   * number. It is 0 for a single start.
   */
  default int startIndex() {
    return 0;
  }

  /** How far the point is off the manifold, by the manifold's own measure. */
  double manifoldError();

  /** The name of the back end that ran. */
  String backend();

  /** What the point means in the objective's terms: numbers, booleans, strings and lists. */
  Map<String, Object> details();

  /**
   * Returns copies of the matrices that the objective derives from the point, such as a partition.
   */
  Map<String, DMatrixRMaj> answers();

  /** What was thrown, if that is why the run failed. */
  Optional<Throwable> failure();
}
