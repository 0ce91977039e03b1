package org.tangentia.problems.internal.eigen;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.problems.internal.krylov.EigenSolver;
import org.tangentia.problems.internal.krylov.Pencil;
import org.tangentia.spi.Problem;

/** The warm start of tr(XᵀAXN). It remembers what it found, for the preconditioner. */
final class KrylovStart {
  private final PreparedMatrix data;
  private volatile EigenSolver.@Nullable Solution found;

  KrylovStart(PreparedMatrix data) {
    this.data = data;
  }

  /** Returns nothing unless the problem is one of extreme eigenvalues, and large enough. */
  Optional<DMatrixRMaj> compute(
      double[] weights, Problem problem, RandomGenerator random, BooleanSupplier isInterrupted) {
    double sign = EigenPreconditioner.sign(weights, problem);
    if (sign == 0
        || data.matrix().getNumRows() < EigenSolver.LEAST_SIZE
        || !data.context().get(EigenPreconditioner.KIND).equals("auto")) {
      return Optional.empty();
    }
    EigenSolver solver = new EigenSolver(weights.length, random, isInterrupted);
    Optional<EigenSolver.Solution> solution =
        data.matrix() instanceof DMatrixRMaj dense
            ? solver.ofDense(dense, data.operator()::apply, sign, data.backend())
            : solver.ofSparse(
                Pencil.of(data.matrix(), sign, Optional.empty(), data.backend()),
                data.operator()::apply,
                sign);
    found =
        solution
            .map(
                own ->
                    new EigenSolver.Solution(
                        byWeight(problem.manifold().projectPoint(own.vectors()), weights),
                        own.hasConverged(),
                        own.factor()))
            .orElse(null);
    return found().map(EigenSolver.Solution::vectors);
  }

  /** Gives the least eigenvalue to the column with the largest weight, and so on. */
  private static DMatrixRMaj byWeight(DMatrixRMaj vectors, double[] weights) {
    int[] columns =
        IntStream.range(0, weights.length)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -Math.abs(weights[j])))
            .mapToInt(j -> j)
            .toArray();
    if (IntStream.range(0, columns.length).allMatch(j -> columns[j] == j)) {
      return vectors;
    }
    DMatrixRMaj x = vectors.createLike();
    for (int first = 0; first < x.data.length; first += x.numCols) {
      for (int j = 0; j < x.numCols; j++) {
        x.data[first + columns[j]] = vectors.data[first + j];
      }
    }
    return x;
  }

  Optional<EigenSolver.Solution> found() {
    return Optional.ofNullable(found);
  }
}
