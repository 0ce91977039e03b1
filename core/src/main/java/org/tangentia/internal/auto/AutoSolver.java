package org.tangentia.internal.auto;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Solver;

/**
 * Runs the solver that the rules choose, and changes to the next when that is slow or finds no
 * step. Its memory has one part, which is named after the solver that runs and is that solver's
 * own.
 */
record AutoSolver(Solvers solvers) implements Solver {
  private static final String GRADIENT = "gradient-at-progress";
  private static final String COST = "cost-at-progress";
  private static final String IDLE = "iterations-since-progress";

  /** The methods that assess their points, and after which no smooth method can follow. */
  private static final Set<Method> FOR_KINKS =
      Set.of(Method.INTERIOR_POINT, Method.GRADIENT_SAMPLING, Method.CMA_ES);

  private ConstrainedFallback constrained() {
    return new ConstrainedFallback(solvers);
  }

  private MethodRules rules() {
    return new MethodRules(solvers::has);
  }

  private Optional<Method> running(Memory memory) {
    return Arrays.stream(Method.values())
        .filter(method -> memory.parts().containsKey(method.solverName()))
        .findFirst();
  }

  /** Returns the method to begin with, if it is one that assesses its points. */
  private Optional<Method> firstAssessing(CachedIterate x) {
    return x.problem().constraints().isEmpty()
        ? Optional.of(Method.INTERIOR_POINT)
            .filter(m -> KinkRules.startsOnKink(x) && solvers.assesses(m, x))
        : Optional.of(constrained().first(x));
  }

  @Override
  public Optional<Iterate> step(Iterate iterate, Memory memory) {
    CachedIterate x = (CachedIterate) iterate;
    Method method = running(memory).or(() -> firstAssessing(x)).orElseGet(() -> rules().first(x));
    Memory own = memory.part(method.solverName());
    Optional<Method> next = ifSlow(method, x, memory);
    if (next.isEmpty()) {
      Optional<Iterate> end = solvers.get(method).step(x, own);
      next = end.isPresent() ? Optional.empty() : ifStuck(method, x, own);
      if (next.isEmpty()) {
        return end;
      }
    }
    memory.clear();
    // SQP may have been led astray, and the next method takes another path from the start.
    Iterate from = method == Method.SQP ? x.at(x.evaluator().sizes().start()) : x;
    Optional<Iterate> end =
        solvers.get(next.get()).step(from, memory.part(next.get().solverName()));
    // The point is then assessed by the new method, even if that has found no step.
    return FOR_KINKS.contains(next.get()) || !x.problem().constraints().isEmpty()
        ? end.or(() -> Optional.of(x))
        : end;
  }

  /** Records the progress, and returns the method that takes over if the given one is slow. */
  private Optional<Method> ifSlow(Method method, CachedIterate x, Memory memory) {
    if (!x.problem().constraints().isEmpty()) {
      return constrained().ifSlow(method, x, memory);
    }
    if (FOR_KINKS.contains(method)) {
      return Optional.empty();
    }
    int idle = recordProgress(method, x, memory);
    return (KinkRules.isDue(method, idle) ? KinkRules.at(x, idle) : Optional.<Method>empty())
        .filter(other -> solvers.assesses(other, x))
        .or(
            () ->
                MethodRules.isSlow(method, x, idle) ? rules().after(method, x) : Optional.empty());
  }

  /** Returns the method that takes over when the given one has found no step. */
  private Optional<Method> ifStuck(Method method, CachedIterate x, Memory own) {
    if (!x.problem().constraints().isEmpty()) {
      return constrained().ifStuck(method, x, own);
    }
    return FOR_KINKS.contains(method)
        ? Optional.empty()
        : KinkRules.at(x, 0)
            .filter(other -> solvers.assesses(other, x))
            .or(() -> rules().after(method, x));
  }

  /** Returns the number of iterations since the method last made progress. */
  private static int recordProgress(Method method, CachedIterate x, Memory memory) {
    Map<String, Double> numbers = memory.numbers();
    if (MethodRules.hasProgressed(
        method,
        x,
        numbers.getOrDefault(GRADIENT, Double.POSITIVE_INFINITY),
        numbers.getOrDefault(COST, Double.POSITIVE_INFINITY))) {
      numbers.putAll(Map.of(GRADIENT, x.gradientNorm(), COST, x.cost(), IDLE, 0.0));
    }
    return numbers.merge(IDLE, 1.0, Double::sum).intValue() - 1;
  }

  @Override
  public Optional<Assessment> assess(Iterate x, Memory memory) {
    return running(memory)
        .or(() -> firstAssessing((CachedIterate) x))
        .flatMap(method -> solvers.get(method).assess(x, memory.part(method.solverName())));
  }

  @Override
  public String describe(Memory memory) {
    return running(memory)
        .map(method -> solvers.get(method).describe(memory.part(method.solverName())))
        .orElse("auto, which needed no step");
  }

  @Override
  public void check(Problem problem) {
    if (!problem.constraints().isEmpty() && !solvers.has(Method.AUGMENTED_LAGRANGIAN)) {
      throw new InputException(
          "no solver on the class path takes constraints. Add tangentia-solvers.");
    }
  }
}
