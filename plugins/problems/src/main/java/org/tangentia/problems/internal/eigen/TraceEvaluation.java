package org.tangentia.problems.internal.eigen;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.problems.internal.matrix.InnerProducts;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;

/**
 * f(X) = tr(XᵀAXN) at one point, for a symmetric A and a diagonal N. It keeps AX.
 *
 * <pre>∇f(X) = 2AXN,   ∇²f(X)[U] = 2AUN,   f(X + αP) − f(X) = 2α tr(PᵀAXN) + α² tr(PᵀAPN).</pre>
 */
public class TraceEvaluation implements Evaluation {

  private final UnaryOperator<DMatrixRMaj> a;
  private final double[] weights;
  private final DMatrixRMaj x;
  private @Nullable DMatrixRMaj ax;
  private double @Nullable [] diagonal;
  private @Nullable DMatrixRMaj gradient;

  /**
   * Evaluates lazily at X.
   *
   * @param a multiplies by A
   * @param weights the diagonal of N
   * @param products AX if the line model has carried it over from the previous point, and else
   *     empty
   */
  public TraceEvaluation(
      UnaryOperator<DMatrixRMaj> a, double[] weights, DMatrixRMaj x, List<DMatrixRMaj> products) {
    this.a = a;
    this.weights = weights;
    this.x = x;
    this.ax = products.isEmpty() ? null : products.get(0);
  }

  @Override
  public double value() {
    return weightedSum(diagonal());
  }

  @Override
  public DMatrixRMaj gradient() {
    if (gradient == null) {
      gradient = timesTwoN(ax());
    }
    return gradient;
  }

  @Override
  public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
    return Optional.of(u -> timesTwoN(a.apply(u)));
  }

  @Override
  public Optional<LineModel> along(DMatrixRMaj p) {
    return Optional.of(new Parabola(p));
  }

  @Override
  public double smallestTerm() {
    return IntStream.range(0, weights.length)
        .filter(j -> weights[j] != 0)
        .mapToDouble(j -> Math.abs(weights[j] * diagonal()[j]))
        .min()
        .orElse(0);
  }

  /** Returns diag(XᵀAX). */
  final double[] diagonal() {
    if (diagonal == null) {
      diagonal = InnerProducts.columnDots(x, ax());
    }
    return diagonal;
  }

  private DMatrixRMaj ax() {
    if (ax == null) {
      ax = a.apply(x);
    }
    return ax;
  }

  private DMatrixRMaj timesTwoN(DMatrixRMaj m) {
    double[] factors = new double[weights.length];
    Arrays.setAll(factors, j -> 2 * weights[j]);
    return Matrices.scaleColumns(m, factors);
  }

  private double weightedSum(double[] values) {
    double sum = 0;
    for (int j = 0; j < weights.length; j++) {
      sum += weights[j] * values[j];
    }
    return sum;
  }

  private record Coefficients(double linear, double quadratic) {}

  /** The exact change of f along P, which costs the one product AP. */
  private final class Parabola implements LineModel {
    private final DMatrixRMaj p;
    private @Nullable DMatrixRMaj ap;
    private @Nullable Coefficients coefficients;

    Parabola(DMatrixRMaj p) {
      this.p = p;
    }

    @Override
    public double change(double alpha) {
      if (coefficients == null) {
        coefficients =
            new Coefficients(
                Matrices.dot(p, gradient()), weightedSum(InnerProducts.columnDots(p, ap())));
      }
      return alpha * (coefficients.linear() + alpha * coefficients.quadratic());
    }

    /** The next point is a combination of X and P, so its product with A is that of AX and AP. */
    @Override
    public List<DMatrixRMaj> carry(BinaryOperator<DMatrixRMaj> combination) {
      return List.of(combination.apply(ax(), ap()));
    }

    private DMatrixRMaj ap() {
      if (ap == null) {
        ap = a.apply(p);
      }
      return ap;
    }
  }
}
