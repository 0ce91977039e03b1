package org.tangentia.problems.internal.poses;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Matrices;

/** f = Σ ρ(sₑ) at one point, for the squared residual sₑ of each edge. */
final class RobustEvaluation implements Evaluation {
  final DMatrixRMaj x;

  private final Poses poses;
  private final EdgeResiduals edges;
  private final Supplier<Loss> loss;
  private final Lazy<DMatrixRMaj> residuals;
  private final Lazy<double[]> squares;

  RobustEvaluation(Poses poses, EdgeResiduals edges, Supplier<Loss> loss, DMatrixRMaj x) {
    this.x = x;
    this.poses = poses;
    this.edges = edges;
    this.loss = loss;
    residuals = new Lazy<>(() -> edges.of(poses.toY(x)));
    squares = new Lazy<>(() -> edges.dots(residuals.get(), residuals.get()));
  }

  /** The squared residual of each edge. */
  double[] squares() {
    return squares.get();
  }

  double[] weights() {
    return Arrays.stream(squares()).map(loss.get()::slope).toArray();
  }

  @Override
  public double value() {
    return Arrays.stream(squares()).map(loss.get()::value).sum();
  }

  @Override
  public DMatrixRMaj gradient() {
    return gradient(weights());
  }

  /** Returns Σ wₑsₑ. */
  double value(double[] weights) {
    return Matrices.dot(
        DMatrixRMaj.wrap(weights.length, 1, weights),
        DMatrixRMaj.wrap(weights.length, 1, squares()));
  }

  /** Returns the gradient of Σ wₑsₑ. */
  DMatrixRMaj gradient(double[] weights) {
    return pulledBack(edges.scaled(residuals.get(), weights));
  }

  private DMatrixRMaj pulledBack(DMatrixRMaj r) {
    return Matrices.scale(2, poses.toPoint(edges.adjoint(r)));
  }

  @Override
  public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
    return Optional.of(
        u -> {
          DMatrixRMaj change = edges.of(poses.toY(u));
          double[] factors = edges.dots(residuals.get(), change);
          Arrays.setAll(factors, e -> 2 * factors[e] * loss.get().curvature(squares()[e]));
          return pulledBack(
              Matrices.add(
                  edges.scaled(change, weights()), 1, edges.scaled(residuals.get(), factors)));
        });
  }
}
