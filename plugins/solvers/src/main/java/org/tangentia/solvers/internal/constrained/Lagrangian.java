package org.tangentia.solvers.internal.constrained;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.solvers.internal.Entrywise;
import org.tangentia.spi.Constraint;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Problem;

/**
 * The cost plus Σ (‖μ‖² − ‖λ‖²)/2ρ over the constraints, where μ = λ + ρc(x), cut off at 0 for an
 * inequality. Its gradient is that of the plain Lagrangian with the multipliers μ.
 */
record Lagrangian(Problem problem, List<Term> terms) implements Objective {
  record Term(String name, Constraint constraint, DMatrixRMaj lambda, double rho) {
    /** Returns (μ − λ)/ρ: zero exactly where c is feasible and complementary to λ. */
    DMatrixRMaj residual(DMatrixRMaj x) {
      DMatrixRMaj c = constraint.values(x);
      return constraint.isEquality()
          ? c
          : Entrywise.map(c, i -> Math.max(c.get(i), -lambda.get(i) / rho));
    }

    DMatrixRMaj multipliers(DMatrixRMaj residual) {
      return Entrywise.map(
          lambda,
          i -> residual.get(i) == -lambda.get(i) / rho ? 0 : lambda.get(i) + rho * residual.get(i));
    }
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    Evaluation f = problem.objective().at(x);
    double sign = problem.maximize() ? -1 : 1;
    List<DMatrixRMaj> residuals = terms.stream().map(term -> term.residual(x)).toList();
    return new Evaluation() {
      @Override
      public double value() {
        double sum = f.value();
        for (int i = 0; i < terms.size(); i++) {
          DMatrixRMaj r = residuals.get(i);
          sum +=
              sign
                  * (Matrices.dot(terms.get(i).lambda, r)
                      + 0.5 * terms.get(i).rho * Matrices.dot(r, r));
        }
        return sum;
      }

      @Override
      public DMatrixRMaj gradient() {
        DMatrixRMaj sum = f.gradient();
        for (int i = 0; i < terms.size(); i++) {
          DMatrixRMaj mu = terms.get(i).multipliers(residuals.get(i));
          // An inactive constraint need not even be differentiable.
          sum =
              Matrices.norm(mu) == 0
                  ? sum
                  : Matrices.add(sum, sign, terms.get(i).constraint.gradient(x, mu));
        }
        return sum;
      }
    };
  }

  @Override
  public boolean isDefinedOffManifold() {
    return problem.objective().isDefinedOffManifold();
  }
}
