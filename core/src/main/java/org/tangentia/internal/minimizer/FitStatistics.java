package org.tangentia.internal.minimizer;

import java.util.Map;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.evaluation.SolverComponents;
import org.tangentia.internal.secondorder.Covariance;

/** Adds the standard errors and the covariance of a least-squares fit to its result. */
public final class FitStatistics {
  /** The name of the covariance among the answers, and its key under {@code output}. */
  public static final String COVARIANCE = "covariance";

  /** A note names at most so many entries. */
  private static final int MOST_NAMED = 10;

  private FitStatistics() {}

  /**
   * Adds the standard errors at a minimum whose entries are all free, and the covariance on
   * request.
   */
  static void add(
      CachedIterate x,
      boolean isMinimum,
      boolean withCovariance,
      Map<String, Object> details,
      Map<String, DMatrixRMaj> answers) {
    SolverComponents components = x.evaluator().components();
    long unknowns = x.evaluator().manifold().dimension();
    boolean withErrors = isMinimum && unknowns == x.point().getNumElements();
    if (!(withErrors || withCovariance)
        || x.evaluation().residuals().isEmpty()
        || !Covariance.suits(x.problem(), x.point())) {
      return;
    }
    Covariance covariance = Covariance.at(x).orElse(null);
    if (covariance == null) {
      if (withCovariance) {
        components
            .notes()
            .accept("a covariance needs more residuals than unknowns, and a finite Jacobian");
      }
      return;
    }
    if (withErrors) {
      details.putIfAbsent("standardErrors", covariance.standardErrors());
    }
    if (withCovariance) {
      answers.putIfAbsent(COVARIANCE, covariance.matrix(components.backend()));
    }
    if (covariance.rank() < unknowns) {
      details.putIfAbsent("jacobianRank", covariance.rank());
      components
          .notes()
          .accept(
              "the Jacobian is rank-deficient: its rank is %s, for %s unknowns. The data do not determine the entries %s%s of the point, so their standard errors are infinite, and their covariances mean nothing."
                  .formatted(
                      covariance.rank(),
                      unknowns,
                      covariance.undetermined().stream()
                          .limit(MOST_NAMED)
                          .mapToObj(i -> Integer.toString(i + 1))
                          .collect(Collectors.joining(", ")),
                      covariance.undetermined().cardinality() > MOST_NAMED ? " and others" : ""));
    }
  }
}
