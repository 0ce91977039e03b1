package org.tangentia.solvers.internal.constrained;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.solvers.internal.Entrywise;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;

/**
 * The second derivative of the Lagrangian along a tangent, as a linear form. It is exact where the
 * cost, the constraints and the manifold have Hessians. Otherwise it is a limited-memory BFGS
 * matrix in the entries of the point, with Powell's damping.
 */
final class LagrangianCurvature {
  private static final String STEPS = "steps";
  private static final String CHANGES = "gradient-changes";

  /** Enough for the full BFGS matrix on most small problems. */
  private static final int MOST_PAIRS = 30;

  /** Powell's bound: an update keeps at least this share of the curvature along its step. */
  private static final double LEAST_SHARE = 0.2;

  /** The matrix has the term weight · vvᵀ. */
  private record Term(double weight, DMatrixRMaj v) {}

  private LagrangianCurvature() {}

  static UnaryOperator<DMatrixRMaj> at(Lagrangian lagrangian, Memory memory) {
    if (!isExact(lagrangian)) {
      return quasiNewton(lagrangian.cost.sizes(), memory.matrices(STEPS), memory.matrices(CHANGES));
    }
    Iterate x = new ClippedLagrangian(lagrangian, new BitSet(), Optional.empty()).iterate();
    return u -> x.space().metric(x.hessian(u));
  }

  static boolean isExact(Lagrangian lagrangian) {
    return lagrangian.hessian().isPresent()
        && lagrangian.cost.space().hessian(lagrangian.gradient()).isPresent();
  }

  /** Learns from a step between two points of one Lagrangian. */
  static void update(Lagrangian from, DMatrixRMaj step, Lagrangian to, Memory memory) {
    if (isExact(from)) {
      return;
    }
    DMatrixRMaj s =
        from.cost.problem().manifold().isEmbedded()
            ? Matrices.add(to.constraints.point, -1, from.constraints.point)
            : step;
    DMatrixRMaj y =
        Matrices.add(
            to.cost.space().project(to.gradient()), -1, from.cost.space().project(from.gradient()));
    if (Matrices.norm(s) > 0 && Matrices.isFinite(y)) {
      memory.matrices(STEPS).add(s);
      memory.matrices(CHANGES).add(y);
    }
    if (memory.matrices(STEPS).size() > MOST_PAIRS) {
      memory.matrices(STEPS).remove(0);
      memory.matrices(CHANGES).remove(0);
    }
  }

  private static UnaryOperator<DMatrixRMaj> quasiNewton(
      DMatrixRMaj sizes, List<DMatrixRMaj> steps, List<DMatrixRMaj> changes) {
    if (steps.isEmpty()) {
      return DMatrixRMaj::createLike;
    }
    double first =
        Matrices.norm(CommonOps_DDRM.elementMult(changes.get(steps.size() - 1), sizes, null))
            / Matrices.norm(CommonOps_DDRM.elementDiv(steps.get(steps.size() - 1), sizes, null));
    List<Term> terms = new ArrayList<>();
    UnaryOperator<DMatrixRMaj> product =
        u -> {
          DMatrixRMaj sum =
              Entrywise.map(u, j -> first * u.data[j] / sizes.data[j] / sizes.data[j]);
          terms.forEach(
              term -> CommonOps_DDRM.addEquals(sum, term.weight * Matrices.dot(term.v, u), term.v));
          return sum;
        };
    for (int k = 0; k < steps.size(); k++) {
      DMatrixRMaj s = steps.get(k);
      DMatrixRMaj predicted = product.apply(s);
      double before = Matrices.dot(s, predicted);
      double seen = Matrices.dot(s, changes.get(k));
      if (before > 0) {
        double share =
            seen >= LEAST_SHARE * before ? 1 : (1 - LEAST_SHARE) * before / (before - seen);
        DMatrixRMaj y = Matrices.combine(share, changes.get(k), 1 - share, predicted);
        terms.add(new Term(-1 / before, predicted));
        terms.add(new Term(1 / Matrices.dot(s, y), y));
      }
    }
    return product;
  }
}
