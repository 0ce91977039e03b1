package org.tangentia.manifolds.internal;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.TangentSpace;

/**
 * A manifold with another metric in place of the Euclidean one.
 *
 * <p>For g = grad f, the Hessian is D²f[u, v] − ⟨Γ(u, v), g⟩ plus a term for the curvature of the
 * set of points. That term acts on the normal part ∇f − ⟨g, ·⟩, and the base's own conversion
 * supplies it.
 *
 * @param base has the Euclidean metric
 * @param closedForms gives the geodesics of the new metric, if they are known
 */
public record WithMetric(
    Manifold base,
    Function<DMatrixRMaj, Metric> metrics,
    Function<Manifold, Optional<Geodesics>> closedForms)
    implements Decorator {
  /** Takes a metric whose geodesics are not known. */
  public WithMetric(Manifold base, Function<DMatrixRMaj, Metric> metrics) {
    this(base, metrics, manifold -> Optional.empty());
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(base.at(x));
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return closedForms.apply(this);
  }

  private final class Space implements TangentSpace {
    private final TangentSpace euclidean;
    private @Nullable Metric metric;

    Space(TangentSpace euclidean) {
      this.euclidean = euclidean;
    }

    private Metric here() {
      if (metric == null) {
        metric = metrics.apply(point());
      }
      return metric;
    }

    @Override
    public DMatrixRMaj point() {
      return euclidean.point();
    }

    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return euclidean.project(ambient);
    }

    @Override
    public DMatrixRMaj metric(DMatrixRMaj u) {
      return here().apply(u);
    }

    @Override
    public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
      return project(here().solve(project(euclideanGradient)));
    }

    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      DMatrixRMaj g = gradient(euclideanGradient);
      UnaryOperator<DMatrixRMaj> christoffel = here().christoffel(g);
      return euclidean
          .hessian(Matrices.add(euclideanGradient, -1, metric(g)))
          .map(
              convert ->
                  (u, product) ->
                      gradient(convert.apply(u, Matrices.add(product, -1, christoffel.apply(u)))));
    }

    @Override
    public Optional<Chart> chart(
        DMatrixRMaj euclideanGradient, ToDoubleFunction<DMatrixRMaj> curvature) {
      return euclidean.chart(euclideanGradient, curvature);
    }

    @Override
    public Optional<DMatrixSparseCSC> basis() {
      return euclidean.basis();
    }

    @Override
    public Optional<DMatrixRMaj> inward(DMatrixRMaj euclideanGradient) {
      return euclidean.inward(euclideanGradient);
    }

    @Override
    public double scale() {
      return here().scale();
    }
  }
}
