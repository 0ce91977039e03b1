package org.tangentia.problems.internal.eigen;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Shape;

/** f(x) = xᵀAx for a symmetric A. On the sphere its minimum is A's least eigenvalue. */
final class Rayleigh implements Objective {
  private final PreparedMatrix data;
  private final KrylovStart start;
  private final int size;

  Rayleigh(PreparedMatrix data) {
    this.data = data;
    this.start = new KrylovStart(data);
    this.size = data.matrix().getNumRows();
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return at(x, List.of());
  }

  @Override
  public Evaluation at(DMatrixRMaj x, List<DMatrixRMaj> products) {
    return new TraceEvaluation(data.operator()::apply, new double[] {1}, x, products);
  }

  @Override
  public Optional<Preconditioner> preconditioner(Problem problem) {
    return EigenPreconditioner.of(data, new double[] {1}, start, problem);
  }

  @Override
  public Optional<DMatrixRMaj> warmStart(
      Problem problem, RandomGenerator random, BooleanSupplier isInterrupted) {
    return start.compute(new double[] {1}, problem, random, isInterrupted);
  }

  @Override
  public void check(Problem problem) {
    Shape points = problem.manifold().shape();
    Shape needed = new Shape(size, 1);
    if (!points.equals(needed)) {
      throw new InputException(
          "rayleigh with a "
              + new Shape(size, size)
              + " matrix needs "
              + needed
              + " points, but the manifold's are "
              + points
              + (points.rows() == size ? "; brockett takes several columns" : ""));
    }
  }
}
