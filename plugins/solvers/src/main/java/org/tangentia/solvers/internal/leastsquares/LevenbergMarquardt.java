package org.tangentia.solvers.internal.leastsquares;

import java.util.Optional;
import java.util.Random;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.ops.DConvertMatrixStruct;
import org.tangentia.linalg.TangentBasis;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Residuals;
import org.tangentia.spi.Shape;
import org.tangentia.spi.Solver;

/**
 * Levenberg–Marquardt for a sum of squares. It factors the Jacobian if that is small or sparse, and
 * else works with its products alone.
 *
 * @param mayFactor false to use products alone in every case
 */
record LevenbergMarquardt(boolean mayFactor, MatrixFreeIteration matrixFree, Backend backend)
    implements Solver {

  /**
   * A dense Jacobian is factored up to so many columns, which take seconds, and entries, which take
   * 160 MB.
   */
  private static final int MOST_DENSE_COLUMNS = 1000;

  private static final double MOST_DENSE_ENTRIES = 2e7;

  /**
   * A sparse Jacobian of at most so many entries in all is made dense, for the accuracy of an SVD.
   */
  private static final double FEW_ENTRIES = 1e5;

  @Override
  public Optional<Iterate> step(Iterate x, Memory memory) {
    Residuals residuals = x.evaluation().residuals().orElse(null);
    ScaledJacobian jacobian =
        mayFactor && residuals != null && !MatrixFreeIteration.hasRun(memory)
            ? jacobian(x, residuals, memory).orElse(null)
            : null;
    Optional<DampedSystem> system = jacobian == null ? Optional.empty() : system(jacobian.matrix());
    if (residuals != null && jacobian != null && system.isPresent()) {
      return new FactoredIteration(x, residuals.values(), jacobian, system.get()).run(memory);
    }
    return x.evaluation().gaussNewton().isPresent() ? matrixFree.run(x, memory) : Optional.empty();
  }

  private static Optional<ScaledJacobian> jacobian(Iterate x, Residuals residuals, Memory memory) {
    return TangentBasis.of(x.space())
        .filter(
            basis ->
                (basis.size() <= MOST_DENSE_COLUMNS
                        && (double) basis.size() * residuals.values().getNumElements()
                            <= MOST_DENSE_ENTRIES)
                    || residuals.jacobian().filter(DMatrixSparseCSC.class::isInstance).isPresent())
        .map(basis -> ScaledJacobian.of(basis, residuals, x.space().point(), memory))
        .filter(ScaledJacobian::isFinite);
  }

  private Optional<DampedSystem> system(DMatrix jacobian) {
    if (jacobian instanceof DMatrixSparseCSC sparse) {
      return (double) Shape.of(sparse).size() <= FEW_ENTRIES
          ? system(DConvertMatrixStruct.convert(sparse, (DMatrixRMaj) null))
          : SparseSystem.of(sparse, backend);
    }
    return Optional.of(new DenseSystem((DMatrixRMaj) jacobian, backend));
  }

  @Override
  public void check(Problem problem) {
    Evaluation f = problem.objective().at(problem.manifold().randomPoint(new Random(1)));
    if (problem.maximize() || (f.gaussNewton().isEmpty() && f.residuals().isEmpty())) {
      throw new InputException(
          "it minimizes a sum of squares, such as the formula norm(...)^2 or Objective.leastSquares. For any other cost, use trust-region.");
    }
  }
}
