package org.tangentia.solvers.internal.constrained;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.solvers.internal.Suppliers;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;

/** The cost that is minimized plus a function of each row of the constraints, at one point. */
final class Lagrangian {
  /** The function of a row's value c. */
  interface Penalty {
    double value(int row, double c);

    /** The first derivative, which is the row's multiplier. */
    double slope(int row, double c);

    double curvature(int row, double c);

    /** Returns zc, which gives the plain Lagrangian with the multipliers z. */
    static Penalty linear(double[] multipliers) {
      return new Penalty() {
        @Override
        public double value(int row, double c) {
          return multipliers[row] == 0 ? 0 : multipliers[row] * c;
        }

        @Override
        public double slope(int row, double c) {
          return multipliers[row];
        }

        @Override
        public double curvature(int row, double c) {
          return 0;
        }
      };
    }
  }

  final Iterate cost;
  final ConstraintValues constraints;
  private final Penalty penalty;
  private @Nullable DMatrixRMaj gradient;

  Lagrangian(Iterate cost, ConstraintValues constraints, Penalty penalty) {
    this.cost = cost;
    this.constraints = constraints;
    this.penalty = penalty;
  }

  /** Returns the same function at another point. */
  Lagrangian at(DMatrixRMaj y) {
    return y.equals(constraints.point)
        ? this
        : new Lagrangian(cost.at(y), constraints.at(y), penalty);
  }

  double value() {
    double sum = 0;
    for (int i = 0; i < constraints.size(); i++) {
      sum += penalty.value(i, constraints.values[i]);
    }
    return cost.cost() + sum;
  }

  double[] multipliers() {
    return ofRows(i -> penalty.slope(i, constraints.values[i]));
  }

  private double[] ofRows(IntToDoubleFunction row) {
    return IntStream.range(0, constraints.size()).mapToDouble(row).toArray();
  }

  /** Returns the Euclidean gradient. The cost's iterate counts it, so it is asked each time. */
  DMatrixRMaj gradient() {
    DMatrixRMaj ofCost = cost.euclideanGradient();
    if (gradient == null) {
      gradient = constraints.addGradient(ofCost, multipliers());
    }
    return gradient;
  }

  /** Returns the Euclidean Hessian product, if the cost and all constraints have one. */
  Optional<UnaryOperator<DMatrixRMaj>> hessian() {
    UnaryOperator<DMatrixRMaj> ofCost = cost.evaluation().hessian().orElse(null);
    List<UnaryOperator<DMatrixRMaj>> ofConstraints =
        ofCost == null ? null : constraints.hessians(multipliers()).orElse(null);
    if (ofCost == null || ofConstraints == null) {
      return Optional.empty();
    }
    Supplier<UnaryOperator<DMatrixRMaj>> ofPenalty = Suppliers.once(this::penaltyHessian);
    double sign = cost.problem().maximize() ? -1 : 1;
    return Optional.of(
        u -> {
          DMatrixRMaj sum = Matrices.add(ofPenalty.get().apply(u), sign, ofCost.apply(u));
          for (UnaryOperator<DMatrixRMaj> product : ofConstraints) {
            sum = Matrices.add(sum, 1, product.apply(u));
          }
          return sum;
        });
  }

  /** Returns u ↦ Jᵀ diag(curvatures) J u. */
  private UnaryOperator<DMatrixRMaj> penaltyHessian() {
    double[] curvatures = ofRows(i -> penalty.curvature(i, constraints.values[i]));
    if (Arrays.stream(curvatures).allMatch(curvature -> curvature == 0)) {
      return DMatrixRMaj::createLike;
    }
    Function<DMatrixRMaj, double[]> derivative = constraints.derivative();
    return u -> {
      double[] change = derivative.apply(u);
      return constraints.addGradient(
          u.createLike(), ofRows(i -> curvatures[i] == 0 ? 0 : curvatures[i] * change[i]));
    };
  }
}
