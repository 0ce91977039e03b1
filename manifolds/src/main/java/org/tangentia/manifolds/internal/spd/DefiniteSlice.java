package org.tangentia.manifolds.internal.spd;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.manifolds.internal.BasisBuilder;
import org.tangentia.manifolds.internal.ConstrainedBasis;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.Decorator;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.Messages;
import org.tangentia.manifolds.internal.product.Layout;
import org.tangentia.manifolds.internal.product.ProductManifold;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * Stacks of definite matrices whose sum S is I, or only has the diagonal of I, with the Euclidean
 * metric. One matrix with a unit diagonal is a correlation matrix.
 *
 * <p>The map N that takes each Xₖ to S^−½ Xₖ S^−½ leads from the cones onto this set, and leaves
 * the set where it is. So a retraction or a chart of the cones, followed by N, is one of this set.
 * In it the cost has the gradient DN*(∇f), which is that of the Lagrangian.
 *
 * @param isDiagonal whether only the diagonal of the sum counts
 */
record DefiniteSlice(ProductManifold base, MatrixAlgebra algebra, boolean isDiagonal)
    implements Decorator {
  static DefiniteSlice of(MatrixAlgebra algebra, Shape each, int count, boolean isDiagonal) {
    Manifold cone =
        algebra.doublesPerEntry() == 1
            ? new Spd(each, Spd.EUCLIDEAN, algebra.backend())
            : new Hpd(algebra, each);
    return new DefiniteSlice(ProductManifold.ofCopies(cone, count), algebra, isDiagonal);
  }

  private int count() {
    return base.parts().size();
  }

  private int size() {
    return shape().rows() / count();
  }

  private int equations() {
    return isDiagonal ? size() : (int) algebra.hermitianDimension(size());
  }

  @Override
  public long dimension() {
    return base.dimension() - equations();
  }

  @Override
  public OptionalInt stackSize(String part) {
    return isDiagonal ? OptionalInt.empty() : OptionalInt.of(count());
  }

  private DMatrixRMaj each(DMatrixRMaj stack, UnaryOperator<DMatrixRMaj> map) {
    return base.layout().join(k -> map.apply(base.layout().get(stack, k)));
  }

  private DMatrixRMaj repeated(DMatrixRMaj a) {
    return base.layout().join(k -> a);
  }

  /** Whether an entry of the sum counts, given its index by rows. */
  private boolean counts(int entry) {
    return !isDiagonal || entry % (size() + 1) == 0;
  }

  /** Returns the Hermitian part of the sum, with 0 in the entries that do not count. */
  private DMatrixRMaj sum(DMatrixRMaj stack) {
    DMatrixRMaj sum = new DMatrixRMaj(size(), stack.numCols);
    for (int first = 0; first < stack.getNumElements(); first += sum.data.length) {
      for (int e = 0; e < sum.data.length; e++) {
        sum.data[e] += counts(e) ? stack.data[first + e] : 0;
      }
    }
    return algebra.hermitian(sum);
  }

  /** Applies N. A matrix that rounding has taken to the edge is moved just inside. */
  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    DMatrixRMaj root = algebra.eigendecompose(sum(x)).apply(value -> 1 / Math.sqrt(value));
    return each(
        x,
        member ->
            algebra.extract(
                SpdPoint.keptDefinite(
                    algebra.embed(algebra.congruence(root, member)), algebra.backend())));
  }

  private DMatrixRMaj endOfStep(DMatrixRMaj y) {
    DMatrixRMaj end = projectPoint(y);
    // N is inaccurate after a long step, whose sum is ill-conditioned. A second pass mends that.
    DMatrixRMaj refined = sumError(end) > Math.ulp(100.0 * size()) ? projectPoint(end) : end;
    if (!Double.isFinite(base.error(refined))) {
      throw new NumericalException("the step ends at a matrix that is not numerically definite");
    }
    return refined;
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return projectPoint(base.randomPoint(random));
  }

  private double sumError(DMatrixRMaj x) {
    return CommonOps_DDRM.elementMaxAbs(Matrices.add(sum(x), -1, algebra.identity(size())));
  }

  @Override
  public double error(DMatrixRMaj x) {
    return base.error(x) + sumError(x);
  }

  @Override
  public String defect(DMatrixRMaj x) {
    if (base.error(x) > sumError(x)) {
      return count() == 1 ? base.parts().get(0).defect(x) : base.defect(x);
    }
    return (isDiagonal ? "its diagonal differs from 1 by " : "its sum differs from I by ")
        + Messages.number(sumError(x));
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(base.at(x));
  }

  @Override
  public Retraction retraction() {
    return (space, p) -> {
      Space here = space instanceof Space own ? own : new Space(base.at(space.point()));
      Retraction.Curve curve = base.retraction().curve(here.cones, p);
      return Curves.of(
          alpha -> Retraction.Step.to(endOfStep(curve.at(alpha).point())),
          () -> here.derivative(curve.acceleration().orElseThrow()));
    };
  }

  private final class Space implements TangentSpace {
    private final TangentSpace cones;

    Space(TangentSpace cones) {
      this.cones = cones;
    }

    @Override
    public DMatrixRMaj point() {
      return cones.point();
    }

    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return Matrices.add(cones.project(ambient), -1.0 / count(), repeated(sum(ambient)));
    }

    /** Returns DN[Z] = Z − herm(X S(Z)). */
    DMatrixRMaj derivative(DMatrixRMaj z) {
      return cones.project(algebra.minusProduct(z, point(), sum(z)));
    }

    /** Returns DN*(G) = G − S(GX), in each member of the stack. */
    private DMatrixRMaj adjoint(DMatrixRMaj euclideanGradient) {
      DMatrixRMaj g = cones.project(euclideanGradient);
      Layout layout = base.layout();
      DMatrixRMaj products =
          layout.join(k -> algebra.times(layout.get(g, k), layout.get(point(), k)));
      return Matrices.add(g, -1, repeated(sum(products)));
    }

    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      return Optional.of((u, product) -> project(product));
    }

    @Override
    public Optional<Chart> chart(
        DMatrixRMaj euclideanGradient, ToDoubleFunction<DMatrixRMaj> curvature) {
      return cones
          .chart(adjoint(euclideanGradient), u -> curvature.applyAsDouble(derivative(u)))
          .map(
              chart ->
                  new Chart(
                      u -> endOfStep(chart.point().apply(u)),
                      chart.hessian(),
                      chart.preconditioner().map(m -> g -> derivative(m.apply(adjoint(g))))));
    }

    @Override
    public Optional<DMatrixSparseCSC> basis() {
      int entries = size() * shape().columns();
      BasisBuilder sums = new BasisBuilder(point());
      for (int e = 0; e < entries; e++) {
        if (counts(e)) {
          for (int k = 0; k < count(); k++) {
            sums.set(k * entries + e, 1);
          }
          sums.endVector();
        }
      }
      return sums.build()
          .map(columns -> CommonOps_DSCC.transpose(columns, null, null))
          .flatMap(
              rows -> cones.basis().flatMap(all -> ConstrainedBasis.of(all, rows, equations())));
    }

    @Override
    public Optional<DMatrixRMaj> inward(DMatrixRMaj euclideanGradient) {
      return cones.inward(adjoint(euclideanGradient));
    }
  }
}
