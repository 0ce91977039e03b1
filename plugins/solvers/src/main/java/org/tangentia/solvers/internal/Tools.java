package org.tangentia.solvers.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;
import org.tangentia.spi.Trial;

/** What several solvers need. */
final class Tools {
  static final Setting<Integer> SEED =
      Setting.integer("seed", "seed of the solver's random choices").orElse(1);

  /** The share of the cost under which a change in it may be mere rounding. */
  static final double NOISE = 1e-13;

  private Tools() {}

  /** Returns the cost, or infinity where there is none. */
  static double cost(Optional<Iterate> x) {
    try {
      return x.map(Iterate::cost).filter(Double::isFinite).orElse(Double.POSITIVE_INFINITY);
    } catch (NumericalException e) {
      return Double.POSITIVE_INFINITY;
    }
  }

  /** The size of the point, or 1 at the origin. */
  static double size(TangentSpace space) {
    return space.scale() > 0 ? space.scale() : 1;
  }

  /** Returns another generator at each call, and the same ones again after a resume. */
  static RandomGenerator generator(long seed, Memory memory) {
    return new Random(
        new SplittableRandom(
                seed + (memory.numbers().merge("draws", 1.0, Double::sum).longValue() << 32))
            .nextLong());
  }

  static DMatrixRMaj unitTangent(TangentSpace space, RandomGenerator random) {
    DMatrixRMaj u = space.project(Matrices.gaussian(Shape.of(space.point()), random));
    return Matrices.scale(1 / space.norm(u), u);
  }

  /**
   * Estimates the Hessian's largest eigenvalue in size; where it is flat, a step may be as long as
   * x.
   */
  static double curvature(Iterate x, RandomGenerator random) {
    TangentSpace space = x.space();
    DMatrixRMaj u = unitTangent(space, random);
    double norm = 1;
    for (int k = 0; k < 8 && norm > 0; k++) {
      u = x.hessian(Matrices.scale(1 / norm, u));
      norm = space.norm(u);
    }
    return Math.max(Double.isFinite(norm) ? norm : 0, x.gradientNorm() / size(space));
  }

  /** Returns u less its parts along an orthonormal basis, taken off twice against rounding. */
  static DMatrixRMaj orthogonal(TangentSpace space, DMatrixRMaj u, List<DMatrixRMaj> basis) {
    DMatrixRMaj rest = u;
    for (int pass = 0; pass < 2; pass++) {
      DMatrixRMaj lowered = space.metric(rest);
      rest =
          space.project(
              Matrices.add(
                  rest,
                  -1,
                  combine(
                      basis.stream().mapToDouble(b -> Matrices.dot(b, lowered)).toArray(),
                      basis,
                      u)));
    }
    return rest;
  }

  static DMatrixRMaj combine(double[] coefficients, List<DMatrixRMaj> basis, DMatrixRMaj like) {
    DMatrixRMaj sum = like.createLike();
    for (int i = 0; i < coefficients.length; i++) {
      CommonOps_DDRM.addEquals(sum, coefficients[i], basis.get(i));
    }
    return sum;
  }

  /**
   * Solves Ap = b by preconditioned conjugate gradients, until the residual has shrunk by a factor.
   */
  static DMatrixRMaj solve(
      UnaryOperator<DMatrixRMaj> a,
      DMatrixRMaj b,
      UnaryOperator<DMatrixRMaj> preconditioner,
      ToDoubleBiFunction<DMatrixRMaj, DMatrixRMaj> inner,
      double factor,
      int most) {
    DMatrixRMaj p = b.createLike();
    DMatrixRMaj residual = b;
    DMatrixRMaj d = preconditioner.apply(b);
    double rz = inner.applyAsDouble(b, d);
    double goal = factor * factor * rz;
    for (int k = 0; k < most && rz > goal; k++) {
      DMatrixRMaj ad = a.apply(d);
      double curvature = inner.applyAsDouble(d, ad);
      if (!(curvature > 0)) {
        break;
      }
      p = Matrices.add(p, rz / curvature, d);
      residual = Matrices.add(residual, -rz / curvature, ad);
      DMatrixRMaj z = preconditioner.apply(residual);
      double previous = rz;
      rz = inner.applyAsDouble(residual, z);
      d = Matrices.add(z, rz / previous, d);
    }
    return p;
  }

  /**
   * The relative residual of an inner solve that gives quadratic convergence, whatever the scale.
   * Below 1e-6, it is lost to the Hessian's own error.
   */
  static double forcing(Iterate x, Memory memory, double most) {
    double largest = memory.numbers().merge("largest-gradient", x.gradientNorm(), Math::max);
    return Math.min(most, Math.max(1e-6, x.gradientNorm() / largest));
  }

  /** The actual decrease over a model's. Two that are both lost in rounding have the ratio 1. */
  static double ratio(Trial trial, double predicted) {
    double shift = 1e-15 * Math.abs(trial.line().origin().cost());
    return (shift - trial.change()) / (shift - predicted);
  }

  static DMatrixRMaj map(DMatrixRMaj a, IntToDoubleFunction entry) {
    DMatrixRMaj result = a.createLike();
    Arrays.setAll(result.data, entry);
    return result;
  }
}
