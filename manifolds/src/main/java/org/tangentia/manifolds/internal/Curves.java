package org.tangentia.manifolds.internal;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/** Builds the curves and steps of a retraction from its formulas. */
public final class Curves {
  private Curves() {}

  /**
   * Returns the curve whose γ(α) comes from {@code steps}, and γ''(0) from {@code acceleration}.
   */
  public static Retraction.Curve of(
      DoubleFunction<Retraction.Step> steps, Supplier<DMatrixRMaj> acceleration) {
    return new Retraction.Curve() {
      @Override
      public Retraction.Step at(double alpha) {
        return steps.apply(alpha);
      }

      @Override
      public Optional<DMatrixRMaj> acceleration() {
        return Optional.of(acceleration.get());
      }
    };
  }

  /**
   * Returns the curve γ(α) = π(x + αp) for a projection π onto the manifold, with γ''(0) from
   * {@code acceleration}.
   */
  public static Retraction.Curve projectedLine(
      DMatrixRMaj x,
      DMatrixRMaj p,
      UnaryOperator<DMatrixRMaj> projection,
      Supplier<DMatrixRMaj> acceleration) {
    return of(
        alpha -> Retraction.Step.to(projection.apply(Matrices.add(x, alpha, p))), acceleration);
  }

  /** Returns a step with the vector transport of another, whose end was corrected. */
  public static Retraction.Step moved(Retraction.Step step, DMatrixRMaj end) {
    return new Retraction.Step() {
      @Override
      public DMatrixRMaj point() {
        return end;
      }

      @Override
      public DMatrixRMaj transport(TangentSpace target, DMatrixRMaj v) {
        return step.transport(target, v);
      }
    };
  }

  /**
   * Returns a step whose vector transport is the given map, followed by the projection onto the
   * tangent space at the end.
   */
  public static Retraction.Step step(DMatrixRMaj end, UnaryOperator<DMatrixRMaj> transport) {
    return new Retraction.Step() {
      @Override
      public DMatrixRMaj point() {
        return end;
      }

      @Override
      public DMatrixRMaj transport(TangentSpace target, DMatrixRMaj v) {
        return target.project(transport.apply(v));
      }
    };
  }
}
