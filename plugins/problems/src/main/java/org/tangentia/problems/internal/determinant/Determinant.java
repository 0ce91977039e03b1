package org.tangentia.problems.internal.determinant;

import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.InputException;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Shape;

/**
 * f(X) = (det X − 1)², for any square X. With the cofactor matrix C = ∇det X,
 *
 * <pre>∇f(X) = 2(det X − 1)C,   ∇²f(X)[U] = 2⟨C, U⟩C + 2(det X − 1) DC[U].</pre>
 */
final class Determinant implements Objective {
  private final Backend backend;

  Determinant(Backend backend) {
    this.backend = backend;
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return new DeterminantEvaluation(x);
  }

  @Override
  public void check(Problem problem) {
    Shape points = problem.manifold().shape();
    if (points.rows() != points.columns()) {
      throw new InputException(
          "determinant needs square points, such as those of spd, but the manifold's are "
              + points);
    }
  }

  private final class DeterminantEvaluation implements Evaluation {
    private final DMatrixRMaj x;
    private @Nullable FactoredDeterminant factored;

    DeterminantEvaluation(DMatrixRMaj x) {
      this.x = x;
    }

    @Override
    public double value() {
      double residual = residual();
      return residual * residual;
    }

    @Override
    public DMatrixRMaj gradient() {
      DMatrixRMaj c = factored().cofactors();
      // The cofactors of a nonsingular matrix are not all 0. If they underflow, the zero gradient
      // would be mistaken for a minimum.
      if (factored().determinant().sign() != 0 && Matrices.norm(c) < Double.MIN_NORMAL) {
        throw new NumericalException("det X underflows, so its gradient is lost. Scale X up.");
      }
      return Matrices.scale(2 * residual(), c);
    }

    @Override
    public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
      return Optional.of(
          u -> {
            DMatrixRMaj c = factored().cofactors();
            return Matrices.combine(
                2 * Matrices.dot(c, u), c, 2 * residual(), factored().cofactorDerivative(u));
          });
    }

    /** If det X changes by δ, f changes by δ(2(det X − 1) + δ). */
    @Override
    public Optional<LineModel> along(DMatrixRMaj p) {
      double residual = residual();
      return factored()
          .changeAlong(p)
          .map(
              change ->
                  alpha -> {
                    double delta = change.applyAsDouble(alpha);
                    return delta * (2 * residual + delta);
                  });
    }

    @Override
    public Map<String, Object> details() {
      return Map.of("determinant", determinant());
    }

    private double determinant() {
      Backend.Determinant d = factored().determinant();
      return d.sign() * Math.exp(d.logAbs());
    }

    /** Returns det X − 1. */
    private double residual() {
      Backend.Determinant d = factored().determinant();
      return d.sign() > 0 ? Math.expm1(d.logAbs()) : determinant() - 1;
    }

    private FactoredDeterminant factored() {
      if (factored == null) {
        factored =
            CholeskyDeterminant.of(x, backend).orElseGet(() -> new SvdDeterminant(x, backend));
      }
      return factored;
    }
  }
}
