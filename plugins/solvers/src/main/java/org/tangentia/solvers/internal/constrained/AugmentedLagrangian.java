package org.tangentia.solvers.internal.constrained;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.solvers.internal.Scales;
import org.tangentia.spi.Constraint;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Shape;
import org.tangentia.spi.Solver;
import org.tangentia.spi.Solver.Assessment;
import org.tangentia.spi.TangentSpace;

/**
 * The method of multipliers on a manifold (Liu and Boumal). An iteration updates the multipliers,
 * raises the penalty of each constraint whose violation has not halved, and minimizes the
 * Lagrangian by the descent loop.
 */
record AugmentedLagrangian(Solver descent, double feasibility, int maxInnerIterations)
    implements Solver {
  /** An inner solve shrinks the gradient by this factor. More is wasted on poor multipliers. */
  private static final double REDUCTION = 0.01;

  /** A penalty that has grown by 1/ε hides the cost in rounding, so the method gives up. */
  private static final double MOST_GROWTH = 1e16;

  /** It also gives up after so many iterations in a row whose inner solve missed its goal. */
  private static final int MOST_IDLE = 20;

  /** An inner solve that falls by so many times its first-order estimate is diverging. */
  private static final double DIVERGENCE = 1e30;

  private static Lagrangian lagrangian(Iterate x, Memory memory) {
    List<Lagrangian.Term> terms = new ArrayList<>();
    x.problem()
        .constraints()
        .forEach(
            (name, constraint) -> {
              Memory own = memory.part("constraints").part(name);
              if (own.matrices("lambda").isEmpty()) {
                DMatrixRMaj c = constraint.values(x.space().point());
                own.matrices("lambda").add(c.createLike());
                own.numbers().put("rho", firstPenalty(x, constraint, c));
              }
              terms.add(
                  new Lagrangian.Term(
                      name,
                      constraint,
                      own.matrices("lambda").get(0),
                      own.numbers().getOrDefault("rho", 1.0)));
            });
    return new Lagrangian(x.problem(), terms);
  }

  /** Gives the penalty about the curvature of the cost, whatever the scales of the two. */
  private static double firstPenalty(Iterate x, Constraint constraint, DMatrixRMaj c) {
    TangentSpace space = x.space();
    DMatrixRMaj w = Matrices.gaussian(Shape.of(c), new Random(1));
    double slope =
        Math.max(
            space.norm(space.gradient(constraint.gradient(space.point(), w))) / Matrices.norm(w),
            Matrices.norm(c) / Math.sqrt(c.getNumElements()) / Scales.ofPoint(space));
    double rho = 2 * Scales.ofCurvature(x, new Random(1)) / slope / slope;
    return rho > 0 && Double.isFinite(rho) ? rho : 1;
  }

  @Override
  public Optional<Assessment> assess(Iterate x, Memory memory) {
    DMatrixRMaj point = x.space().point();
    Lagrangian lagrangian = lagrangian(x, memory);
    Map<String, Object> multipliers = new LinkedHashMap<>();
    double violation = 0;
    boolean settled = true;
    for (Lagrangian.Term term : lagrangian.terms()) {
      DMatrixRMaj residual = term.residual(point);
      double worst = CommonOps_DDRM.elementMaxAbs(residual);
      settled &= worst <= feasibility && Matrices.isFinite(residual);
      violation =
          Math.max(
              violation,
              term.constraint().isEquality() ? worst : CommonOps_DDRM.elementMax(residual));
      multipliers.put(term.name(), Arrays.stream(term.multipliers(residual).data).boxed().toList());
    }
    return Optional.of(
        new Assessment(
            x.cost(),
            Optional.of(x.with(lagrangian)),
            settled,
            new TreeMap<>(Map.of("violation", violation, "multipliers", multipliers))));
  }

  @Override
  public Optional<Iterate> step(Iterate x, Memory memory) {
    // An inner solve that was cut short would give poor multipliers, so it is continued first.
    Double unfinished = memory.numbers().remove("goal");
    if (unfinished == null && memory.numbers().containsKey("idle") && !update(x, memory)) {
      return Optional.empty();
    }
    while (true) {
      Lagrangian lagrangian = lagrangian(x, memory);
      Iterate from = x.with(lagrangian);
      double goal = unfinished != null ? unfinished : REDUCTION * from.gradientNorm();
      Iterate y = from;
      Memory inner = new Memory();
      int steps = 0;
      for (;
          steps < maxInnerIterations && y.gradientNorm() > goal && !hasDiverged(from, y);
          steps++) {
        Optional<Iterate> next = descent.step(y, inner);
        if (next.isEmpty()) {
          break;
        }
        y = next.get();
      }
      DMatrixRMaj end = y.space().point();
      List<Lagrangian.Term> broken =
          !hasDiverged(from, y)
              ? List.of()
              : lagrangian.terms().stream()
                  .filter(
                      term -> !(CommonOps_DDRM.elementMaxAbs(term.residual(end)) <= feasibility))
                  .toList();
      if (broken.isEmpty()) {
        boolean wasCutShort = steps == maxInnerIterations && y.gradientNorm() > goal;
        if (wasCutShort) {
          memory.numbers().put("goal", goal);
        }
        boolean worked =
            wasCutShort || (steps > 0 && y.gradientNorm() <= goal) || hasDiverged(from, y);
        memory.numbers().put("idle", worked ? 0 : memory.numbers().getOrDefault("idle", 0.0) + 1);
        return Optional.of(y.cost() <= from.cost() || y.gradientNorm() <= goal ? x.at(end) : x);
      }
      // The cost falls faster than the penalty rises. Raise the penalty, and solve again from x.
      for (Lagrangian.Term term : broken) {
        if (!raisePenalty(term, memory)) {
          return Optional.empty();
        }
      }
    }
  }

  private static boolean hasDiverged(Iterate from, Iterate y) {
    return from.cost() - y.cost()
        > DIVERGENCE * (Math.abs(from.cost()) + from.gradientNorm() * Scales.ofPoint(from.space()));
  }

  /** Multiplies a constraint's penalty by 4. Returns false if it has grown too large. */
  private static boolean raisePenalty(Lagrangian.Term term, Memory memory) {
    Map<String, Double> own = memory.part("constraints").part(term.name()).numbers();
    own.put("rho", 4 * term.rho());
    return own.merge("growth", 4.0, (a, b) -> a * b) <= MOST_GROWTH;
  }

  /** Updates the multipliers and the penalties. Returns false if the problem looks infeasible. */
  private boolean update(Iterate x, Memory memory) {
    for (Lagrangian.Term term : lagrangian(x, memory).terms()) {
      Memory own = memory.part("constraints").part(term.name());
      DMatrixRMaj residual = term.residual(x.space().point());
      double worst = CommonOps_DDRM.elementMaxAbs(residual);
      Double before = own.numbers().put("residual", worst);
      own.matrices("lambda").set(0, term.multipliers(residual));
      if (before != null
          && worst > Math.max(feasibility, 0.5 * before)
          && !raisePenalty(term, memory)) {
        return false;
      }
    }
    return memory.numbers().getOrDefault("idle", 0.0) < MOST_IDLE;
  }
}
