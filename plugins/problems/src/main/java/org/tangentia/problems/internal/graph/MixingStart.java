package org.tangentia.problems.internal.graph;

import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.problems.internal.UnitRows;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * The warm start of max-cut. It sweeps until the certificate holds, and adds columns whenever Y
 * uses all that it has. If the sweeps crawl, it leaves the rest to the run's solver.
 */
final class MixingStart {
  /** A smaller graph takes the descent loop only milliseconds, and gets more digits from it. */
  static final int LEAST_VERTICES = 200;

  /**
   * The least eigenvalue of the dual matrix is some tens of times smaller than a row's gradient. So
   * the certificate is first tried at up to this multiple of its target shift.
   */
  private static final double FIRST_TRY = 12;

  /** It is tried later where a factorization costs more than this share of the sweeps so far. */
  private static final double CHEAP_SHARE = 0.7;

  /** After a failure, the gradient must fall by this factor. */
  private static final double RETRY_FACTOR = 0.25;

  /** A gradient of this share of the target shift is no reason for a failure. */
  private static final double LAST_TRY = 1e-4;

  /** Y uses all its columns if YᵀY has no eigenvalue below this share of their mean. */
  private static final double USED_SHARE = 0.02;

  /** New columns have random entries of this size, relative to the others. */
  private static final double NEW_SHARE = 0.1;

  /** After so many sweeps, a quasi-Newton or second-order method is the better one. */
  private static final int MOST_SWEEPS = 30_000;

  private final MaxCut problem;
  private final BooleanSupplier isInterrupted;
  private final Backend backend;
  private int sweeps;

  MixingStart(MaxCut problem, BooleanSupplier isInterrupted) {
    this.problem = problem;
    this.isInterrupted = isInterrupted;
    this.backend = problem.context.backend();
  }

  /** Returns a random point. The rank of a random graph's solution is about 0.4√n. */
  static DMatrixRMaj randomPoint(Shape least, RandomGenerator random) {
    int rank = 4 * (int) Math.ceil(Math.min(6, 0.11 * Math.sqrt(least.rows())));
    return UnitRows.normalized(
        Matrices.gaussian(new Shape(least.rows(), Math.max(rank, least.columns())), random));
  }

  /** Sweeps at the rank of the start, until the gradient is about so small. */
  DMatrixRMaj atFixedRank(DMatrixRMaj start, double gradientNorm) {
    DMatrixRMaj y = start.copy();
    MixingSweeps mixing = new MixingSweeps(problem.a, y, 0);
    while (!hasEnded() && !(mixing.residual() <= gradientNorm)) {
      sweeps += mixing.round(gradientNorm, isInterrupted);
    }
    return UnitRows.normalized(y);
  }

  private boolean hasEnded() {
    return sweeps >= MOST_SWEEPS || isInterrupted.getAsBoolean();
  }

  /** Sweeps at a rank that may grow. */
  DMatrixRMaj from(DMatrixRMaj start) {
    DMatrixRMaj y = start.copy();
    MixingSweeps mixing = new MixingSweeps(problem.a, y, 0);
    sweeps += mixing.round(0, isInterrupted);
    double unit =
        Math.sqrt(y.numRows) * problem.targetShift(problem.cost(y, problem.operator.apply(y)));
    double multiple = FIRST_TRY;
    while (!hasEnded() && multiple >= LAST_TRY) {
      double goal = multiple * unit / (1 + factorShare(y) / CHEAP_SHARE);
      if (mixing.residual() > goal) {
        sweeps += mixing.round(goal, isInterrupted);
        continue;
      }
      DMatrixRMaj point = UnitRows.normalized(y);
      if (problem.pattern.get().isPresent() && problem.dualAt(point).isTight()) {
        return point;
      }
      if (usesAllColumns(y) && MaxCutDual.newColumns(y) > 0) {
        y = widened(y);
        mixing = new MixingSweeps(problem.a, y, mixing.relaxation());
        sweeps += mixing.round(0, isInterrupted);
      } else {
        multiple *= RETRY_FACTOR * Math.min(1, mixing.residual() / goal);
      }
    }
    return UnitRows.normalized(y);
  }

  private double factorShare(DMatrixRMaj y) {
    double swept = (double) sweeps * (problem.a.nz_length + y.numRows) * y.numCols;
    return problem.pattern.get().map(SparseCholesky::factorCost).orElse(0.0) / swept;
  }

  private boolean usesAllColumns(DMatrixRMaj y) {
    return backend.eigenvalues(backend.gram(y)).get(0) >= USED_SHARE * y.numRows / y.numCols;
  }

  /** The sweeps amplify the part of the new columns along which the dual matrix is negative. */
  private static DMatrixRMaj widened(DMatrixRMaj y) {
    DMatrixRMaj columns =
        Matrices.gaussian(
            new Shape(y.numRows, MaxCutDual.newColumns(y)), new SplittableRandom(y.numCols));
    return UnitRows.normalized(
        CommonOps_DDRM.concatColumnsMulti(
            y, Matrices.scale(NEW_SHARE / Math.sqrt(y.numCols), columns)));
  }
}
