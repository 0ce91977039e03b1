package org.tangentia.manifolds.internal.positive;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.manifolds.internal.BasisBuilder;
import org.tangentia.manifolds.internal.ConstrainedBasis;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.Decorator;
import org.tangentia.manifolds.internal.Messages;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/**
 * The symmetric matrices among the doubly stochastic ones. Transposition is an isometry, so its
 * fixed points are totally geodesic, and each operation is that of the base on symmetric matrices.
 */
record SymmetricStochastic(Multinomial base) implements Decorator {
  @Override
  public long dimension() {
    return (shape().size() - shape().rows()) / 2;
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(base.at(x));
  }

  private record Space(TangentSpace all) implements TangentSpace {
    @Override
    public DMatrixRMaj point() {
      return all.point();
    }

    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return Matrices.sym(all.project(ambient));
    }

    @Override
    public DMatrixRMaj metric(DMatrixRMaj u) {
      return all.metric(u);
    }

    @Override
    public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
      return Matrices.sym(all.gradient(euclideanGradient));
    }

    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      return all.hessian(Matrices.sym(euclideanGradient))
          .map(convert -> (u, product) -> Matrices.sym(convert.apply(u, product)));
    }

    /** Each entry moves with its mirror image, by a step of length 1 in the metric. */
    @Override
    public Optional<DMatrixSparseCSC> basis() {
      DMatrixRMaj x = point();
      BasisBuilder pairs = new BasisBuilder(x);
      BasisBuilder rows = new BasisBuilder(x);
      for (int i = 0; i < x.numRows; i++) {
        for (int j = 0; j < x.numCols; j++) {
          rows.set(x.getIndex(i, j), 1);
          if (j > i) {
            pairs.set(x.getIndex(j, i), Math.sqrt(x.get(i, j)));
          }
          if (j >= i) {
            pairs.set(x.getIndex(i, j), Math.sqrt(x.get(i, j)));
            pairs.endVector();
          }
        }
        rows.endVector();
      }
      return rows.build()
          .map(columns -> CommonOps_DSCC.transpose(columns, null, null))
          .flatMap(
              sums -> pairs.build().flatMap(free -> ConstrainedBasis.of(free, sums, x.numRows)));
    }

    @Override
    public Optional<DMatrixRMaj> inward(DMatrixRMaj euclideanGradient) {
      return all.inward(Matrices.sym(euclideanGradient)).map(Matrices::sym);
    }

    @Override
    public double scale() {
      return all.scale();
    }
  }

  @Override
  public Retraction retraction() {
    return (space, p) -> {
      Retraction.Curve curve = base.retraction().curve(space, p);
      return Curves.of(
          alpha -> {
            Retraction.Step step = curve.at(alpha);
            return Curves.moved(step, Matrices.sym(step.point()));
          },
          () -> Matrices.sym(curve.acceleration().orElseThrow()));
    };
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return Matrices.sym(base.randomPoint(random));
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    return Matrices.sym(base.projectPoint(Matrices.sym(x)));
  }

  private static double asymmetry(DMatrixRMaj x) {
    return CommonOps_DDRM.elementMaxAbs(Matrices.add(x, -1, Matrices.sym(x)));
  }

  @Override
  public double error(DMatrixRMaj x) {
    return base.error(x) + asymmetry(x);
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return base.error(x) > asymmetry(x)
        ? base.defect(x)
        : "it is not symmetric: its skew part has an entry of " + Messages.number(asymmetry(x));
  }
}
