package org.tangentia.solvers.internal;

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
import org.tangentia.spi.Constraint;
import org.tangentia.spi.Context;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;
import org.tangentia.spi.TangentSpace;

/**
 * The method of multipliers on a manifold (Liu and Boumal). An iteration updates the multipliers,
 * raises the penalty of a constraint that has not come twice as close, and descends.
 */
record AugmentedLagrangian(Solver descent, double feasibility, int maxInnerIterations)
    implements Solver {
  /** By this factor an inner solve shrinks the gradient. */
  private static final double REDUCTION = 0.01;

  /** The growth of a penalty, and the number of idle iterations, at which the method gives up. */
  private static final double MOST_GROWTH = 1e16;

  private static final int MOST_IDLE = 20;

  /** A solve that falls by so many times its first-order estimate has found no minimum. */
  private static final double RUNAWAY = 1e30;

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
            Matrices.norm(c) / Math.sqrt(c.getNumElements()) / Tools.size(space));
    double rho = 2 * Tools.curvature(x, new Random(1)) / slope / slope;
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
    // After a solve that was cut short, the multipliers would be poor, so that solve goes on.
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
          steps < maxInnerIterations && y.gradientNorm() > goal && !hasRunAway(from, y);
          steps++) {
        Optional<Iterate> next = descent.step(y, inner);
        if (next.isEmpty()) {
          break;
        }
        y = next.get();
      }
      DMatrixRMaj end = y.space().point();
      List<Lagrangian.Term> broken =
          !hasRunAway(from, y)
              ? List.of()
              : lagrangian.terms().stream()
                  .filter(
                      term -> !(CommonOps_DDRM.elementMaxAbs(term.residual(end)) <= feasibility))
                  .toList();
      if (broken.isEmpty()) {
        boolean cut = steps == maxInnerIterations && y.gradientNorm() > goal;
        if (cut) {
          memory.numbers().put("goal", goal);
        }
        boolean worked = cut || (steps > 0 && y.gradientNorm() <= goal) || hasRunAway(from, y);
        memory.numbers().put("idle", worked ? 0 : memory.numbers().getOrDefault("idle", 0.0) + 1);
        return Optional.of(y.cost() <= from.cost() || y.gradientNorm() <= goal ? x.at(end) : x);
      }
      // The cost outgrows the penalty, which must first hold the solve near the feasible set.
      for (Lagrangian.Term term : broken) {
        if (!raise(term, memory)) {
          return Optional.empty();
        }
      }
    }
  }

  private static boolean hasRunAway(Iterate from, Iterate y) {
    return from.cost() - y.cost()
        > RUNAWAY * (Math.abs(from.cost()) + from.gradientNorm() * Tools.size(from.space()));
  }

  /** Returns whether the penalty may still grow. */
  private static boolean raise(Lagrangian.Term term, Memory memory) {
    Map<String, Double> own = memory.part("constraints").part(term.name()).numbers();
    own.put("rho", 4 * term.rho());
    return own.merge("growth", 4.0, (a, b) -> a * b) <= MOST_GROWTH;
  }

  /** Returns whether there is hope. */
  private boolean update(Iterate x, Memory memory) {
    for (Lagrangian.Term term : lagrangian(x, memory).terms()) {
      Memory own = memory.part("constraints").part(term.name());
      DMatrixRMaj residual = term.residual(x.space().point());
      double worst = CommonOps_DDRM.elementMaxAbs(residual);
      Double before = own.numbers().put("residual", worst);
      own.matrices("lambda").set(0, term.multipliers(residual));
      if (before != null && worst > Math.max(feasibility, 0.5 * before) && !raise(term, memory)) {
        return false;
      }
    }
    return memory.numbers().getOrDefault("idle", 0.0) < MOST_IDLE;
  }

  /** Provides {@code augmented-lagrangian}. */
  public static final class Factory extends SolverProvider {
    private static final Setting<Double> FEASIBILITY =
        Setting.positive(
                "feasibility",
                "largest violation of a constraint or of complementarity, in its own units")
            .orElse(1e-8);
    private static final Setting<Integer> INNER =
        Setting.integerAtLeast(
                "max-inner-iterations",
                1,
                "most descent steps between two updates of the multipliers")
            .orElse(1000);

    public Factory() {
      super(
          "augmented-lagrangian",
          "Equality and inequality constraints, by multipliers and the descent loop",
          FEASIBILITY,
          INNER);
    }

    @Override
    public boolean takesConstraints() {
      return true;
    }

    @Override
    public Map<String, Object> suggestions(Settings settings) {
      return Map.of("stop.max-iterations", 500);
    }

    @Override
    public Solver create(Context context) {
      return new AugmentedLagrangian(
          context.descent(), context.get(FEASIBILITY), context.get(INNER));
    }
  }
}
