package org.tangentia.problems.internal;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;

/**
 * f(X) = ‖r(X)‖² at one point, for an affine residual r with the Jacobian J. Then ∇f = 2Jᵀr, the
 * Hessian is 2JᵀJ, and f is a parabola along every line.
 */
public class LeastSquaresEvaluation implements Evaluation {
  private final Lazy<DMatrixRMaj> residual;
  private final UnaryOperator<DMatrixRMaj> jacobian;
  private final UnaryOperator<DMatrixRMaj> adjoint;

  public LeastSquaresEvaluation(
      Supplier<DMatrixRMaj> residual,
      UnaryOperator<DMatrixRMaj> jacobian,
      UnaryOperator<DMatrixRMaj> adjoint) {
    this.residual = new Lazy<>(residual);
    this.jacobian = jacobian;
    this.adjoint = adjoint;
  }

  @Override
  public double value() {
    return Matrices.dot(residual.get(), residual.get());
  }

  @Override
  public DMatrixRMaj gradient() {
    return Matrices.scale(2, adjoint.apply(residual.get()));
  }

  @Override
  public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
    return Optional.of(u -> Matrices.scale(2, adjoint.apply(jacobian.apply(u))));
  }

  @Override
  public Optional<UnaryOperator<DMatrixRMaj>> gaussNewton() {
    return hessian();
  }

  @Override
  public Optional<LineModel> along(DMatrixRMaj p) {
    DMatrixRMaj jp = jacobian.apply(p);
    double linear = 2 * Matrices.dot(residual.get(), jp);
    double quadratic = Matrices.dot(jp, jp);
    return Optional.of(LineModel.polynomial(linear, quadratic));
  }
}
