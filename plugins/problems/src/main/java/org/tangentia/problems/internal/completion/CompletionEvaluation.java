package org.tangentia.problems.internal.completion;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;

/**
 * f(L, R) = ½w‖P(LRᵀ − M)‖² + ½λ‖LRᵀ‖² at one point, where P keeps the known entries. A point or
 * direction A stacks its factors: A_L above A_R.
 */
final class CompletionEvaluation implements Evaluation {
  private final Observations known;
  private final double weight;
  private final double lambda;
  private final int rows;
  private final DMatrixRMaj x;
  private final Backend backend;
  private final Lazy<DMatrixRMaj> residual;

  CompletionEvaluation(
      Observations known, double weight, double lambda, int rows, DMatrixRMaj x, Backend backend) {
    this.known = known;
    this.weight = weight;
    this.lambda = lambda;
    this.rows = rows;
    this.x = x;
    this.backend = backend;
    this.residual = new Lazy<>(() -> Matrices.add(known.sample(x, x), -1, known.values));
  }

  private DMatrixRMaj left(DMatrixRMaj u) {
    return DenseMatrices.rows(u, 0, rows);
  }

  private DMatrixRMaj right(DMatrixRMaj u) {
    return DenseMatrices.rows(u, rows, u.numRows - rows);
  }

  /** Returns λ⟨A_L B_Rᵀ, C_L D_Rᵀ⟩. */
  private double penalty(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c, DMatrixRMaj d) {
    return lambda == 0
        ? 0
        : lambda
            * Matrices.dot(
                backend.multiplyTransposeA(left(a), left(c)),
                backend.multiplyTransposeA(right(b), right(d)));
  }

  /** Returns sum + λ (ZU_R; ZᵀU_L) for Z = A_L B_Rᵀ. */
  private DMatrixRMaj plusPenalty(DMatrixRMaj sum, DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj u) {
    return lambda == 0
        ? sum
        : Matrices.add(
            sum,
            lambda,
            CommonOps_DDRM.concatRowsMulti(
                backend.multiply(left(a), backend.multiplyTransposeA(right(b), right(u))),
                backend.multiply(right(b), backend.multiplyTransposeA(left(a), left(u)))));
  }

  /** Returns the derivative of the residual along U: P(U_L Rᵀ + L U_Rᵀ). */
  private DMatrixRMaj jacobian(DMatrixRMaj u) {
    return Matrices.add(known.sample(u, x), 1, known.sample(x, u));
  }

  @Override
  public double value() {
    return 0.5 * (weight * Matrices.dot(residual.get(), residual.get()) + penalty(x, x, x, x));
  }

  @Override
  public DMatrixRMaj gradient() {
    return plusPenalty(weightedAdjoint(residual.get(), x), x, x, x);
  }

  @Override
  public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
    return Optional.of(
        u ->
            plusPenalty(
                Matrices.add(gaussNewtonProduct(u), 1, weightedAdjoint(residual.get(), u)),
                x,
                x,
                u));
  }

  @Override
  public Optional<UnaryOperator<DMatrixRMaj>> gaussNewton() {
    return Optional.of(this::gaussNewtonProduct);
  }

  private DMatrixRMaj gaussNewtonProduct(DMatrixRMaj u) {
    return plusPenalty(plusPenalty(weightedAdjoint(jacobian(u), x), u, x, x), x, u, x);
  }

  private DMatrixRMaj weightedAdjoint(DMatrixRMaj entries, DMatrixRMaj u) {
    return Matrices.scale(weight, known.adjoint(entries, u));
  }

  /** The residual is r + αd + α²e, so the cost is a quartic in α. */
  @Override
  public Optional<LineModel> along(DMatrixRMaj p) {
    DMatrixRMaj r = residual.get();
    DMatrixRMaj d = jacobian(p);
    DMatrixRMaj e = known.sample(p, p);
    double c1 = weight * Matrices.dot(r, d) + penalty(x, x, p, x) + penalty(x, x, x, p);
    double c2 =
        weight * Matrices.dot(r, e)
            + penalty(x, x, p, p)
            + penalty(p, x, x, p)
            + 0.5 * (weight * Matrices.dot(d, d) + penalty(p, x, p, x) + penalty(x, p, x, p));
    double c3 = weight * Matrices.dot(d, e) + penalty(p, x, p, p) + penalty(x, p, p, p);
    double c4 = 0.5 * (weight * Matrices.dot(e, e) + penalty(p, p, p, p));
    return Optional.of(LineModel.polynomial(c1, c2, c3, c4));
  }
}
