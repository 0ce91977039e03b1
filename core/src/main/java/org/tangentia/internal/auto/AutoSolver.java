package org.tangentia.internal.auto;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Solver;
import org.tangentia.spi.Solver.Assessment;

/**
 * Runs the solver that {@link MethodRules} chooses, and changes to the next when that is slow. Its
 * memory has one part, which is named after the solver that runs and is that solver's own.
 */
record AutoSolver(Map<Method, Solver> solvers) implements Solver {
  private static final String GRADIENT = "gradient-at-progress";
  private static final String COST = "cost-at-progress";
  private static final String IDLE = "iterations-since-progress";

  private MethodRules rules() {
    return new MethodRules(solvers.keySet());
  }

  private Optional<Method> running(Memory memory) {
    return solvers.keySet().stream()
        .filter(method -> memory.parts().containsKey(method.solverName()))
        .findFirst();
  }

  private Solver solver(Method method) {
    return Objects.requireNonNull(solvers.get(method));
  }

  @Override
  public Optional<Iterate> step(Iterate iterate, Memory memory) {
    CachedIterate x = (CachedIterate) iterate;
    Method method = running(memory).orElseGet(() -> rules().first(x));
    Memory own = memory.part(method.solverName());
    boolean isSlow = x.problem().constraints().isEmpty() && recordProgress(method, x, memory);
    Optional<Method> next = isSlow ? rules().after(method, x) : Optional.empty();
    if (next.isEmpty()) {
      Optional<Iterate> end = solver(method).step(x, own);
      next = end.isPresent() ? Optional.empty() : rules().after(method, x);
      if (next.isEmpty()) {
        return end;
      }
    }
    memory.clear();
    return solver(next.get()).step(x, memory.part(next.get().solverName()));
  }

  /** Returns whether the method has just proved slow. */
  private static boolean recordProgress(Method method, CachedIterate x, Memory memory) {
    Map<String, Double> numbers = memory.numbers();
    if (MethodRules.hasProgressed(
        method,
        x,
        numbers.getOrDefault(GRADIENT, Double.POSITIVE_INFINITY),
        numbers.getOrDefault(COST, Double.POSITIVE_INFINITY))) {
      numbers.putAll(Map.of(GRADIENT, x.gradientNorm(), COST, x.cost(), IDLE, 0.0));
    }
    return MethodRules.isSlow(method, x, numbers.merge(IDLE, 1.0, Double::sum).intValue() - 1);
  }

  @Override
  public Optional<Assessment> assess(Iterate x, Memory memory) {
    return x.problem().constraints().isEmpty()
        ? Optional.empty()
        : solver(Method.AUGMENTED_LAGRANGIAN)
            .assess(x, memory.part(Method.AUGMENTED_LAGRANGIAN.solverName()));
  }

  @Override
  public String describe(Memory memory) {
    return running(memory)
        .map(method -> solver(method).describe(memory.part(method.solverName())))
        .orElse("auto, which needed no step");
  }

  @Override
  public void check(Problem problem) {
    if (!problem.constraints().isEmpty() && !solvers.containsKey(Method.AUGMENTED_LAGRANGIAN)) {
      throw new InputException(
          "no solver on the class path takes constraints. Add tangentia-solvers.");
    }
  }
}
