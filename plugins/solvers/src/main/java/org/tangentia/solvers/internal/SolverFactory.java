package org.tangentia.solvers.internal;

import java.util.List;
import org.tangentia.spi.Setting;
import org.tangentia.spi.SolverProvider;

/** Provides a solver from its declaration. */
abstract class SolverFactory implements SolverProvider {
  static final Setting<Integer> SEED =
      Setting.integer("seed", Integer.MIN_VALUE, "seed of the solver's random choices").orElse(1);

  private final String name;
  private final String summary;
  private final List<Setting<?>> settings;

  SolverFactory(String name, String summary, Setting<?>... settings) {
    this.name = name;
    this.summary = summary;
    this.settings = List.of(settings);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String summary() {
    return summary;
  }

  @Override
  public List<Setting<?>> settings() {
    return settings;
  }
}
