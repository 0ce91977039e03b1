package org.tangentia.problems.internal.statistics;

import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.problems.internal.LeastSquaresEvaluation;
import org.tangentia.problems.internal.Requirements;
import org.tangentia.problems.internal.matrix.Bases;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Operator;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Shape;

/** f(X) = ‖AX − B‖² for an X with orthonormal columns. */
final class Procrustes implements Objective {
  private final Operator source;
  private final DMatrixRMaj target;
  private final Shape shape;
  private final Backend backend;

  Procrustes(DMatrix source, DMatrix target, Context context) {
    this.source = context.operator(source, false);
    this.target = DenseMatrices.dense(target);
    this.shape = new Shape(source.getNumCols(), target.getNumCols());
    this.backend = context.backend();
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return new LeastSquaresEvaluation(
        () -> Matrices.add(source.apply(x), -1, target), source::apply, source::applyTransposed) {
      @Override
      public Map<String, Object> details() {
        return Map.of("rootMeanSquareDistance", Math.sqrt(value() / target.numRows));
      }

      @Override
      public Map<String, DMatrixRMaj> answers() {
        return Map.of("aligned", source.apply(x));
      }
    };
  }

  /** Starts from the polar factor of AᵀB, which is the exact minimizer if X is square. */
  @Override
  public Optional<DMatrixRMaj> start(Problem problem, RandomGenerator random) {
    return Optional.of(
        Bases.nearestOrthonormal(
            source.applyTransposed(target), problem.manifoldName().equals("rotations"), backend));
  }

  @Override
  public void check(Problem problem) {
    Requirements.minimization(problem);
    Requirements.manifold(problem, shape, "stiefel", "rotations");
  }
}
