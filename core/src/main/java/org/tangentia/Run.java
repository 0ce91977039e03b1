package org.tangentia;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.wiring.Job;
import org.tangentia.internal.wiring.Plan;
import org.tangentia.run.Progress;
import org.tangentia.run.Result;

/** The choices for one solve. One thread sets them and then calls {@link #solve}. */
public final class Run {
  private final Plan plan;
  private final List<Consumer<Progress>> listeners = new ArrayList<>();
  private Optional<DMatrixRMaj> start;
  private long seed;

  Run(Plan plan) {
    this.plan = plan;
    this.start = plan.start();
    this.seed = plan.seed();
  }

  /**
   * Starts from a copy of x.
   *
   * @throws org.tangentia.spi.InputException if x is not a point of the manifold
   */
  public Run start(DMatrixRMaj x) {
    start = Optional.of(plan.checkStart(x));
    return this;
  }

  /** Starts from the random point with this seed. */
  public Run seed(long value) {
    start = Optional.empty();
    seed = value;
    return this;
  }

  /** Shows the start and every later iterate to a listener, on the thread that solves. */
  public Run listener(Consumer<Progress> listener) {
    listeners.add(listener);
    return this;
  }

  /** Solves on this thread, and writes the configured outputs. */
  public Result solve() {
    return new Job(plan, start, seed, this::see, plan.outputs()).run();
  }

  private Optional<String> see(Progress progress) {
    listeners.forEach(listener -> listener.accept(progress));
    return Optional.empty();
  }
}
