package org.tangentia;

import com.google.inject.AbstractModule;
import com.google.inject.Scopes;
import java.util.function.Consumer;

/** Binds an {@link Optimizer}, as a singleton, in a Guice injector. */
public final class TangentiaModule extends AbstractModule {
  private final Consumer<OptimizerBuilder> configuration;

  private TangentiaModule(Consumer<OptimizerBuilder> configuration) {
    this.configuration = configuration;
  }

  /** Returns the module for whatever {@code configuration} sets on a new builder. */
  public static TangentiaModule of(Consumer<OptimizerBuilder> configuration) {
    return new TangentiaModule(configuration);
  }

  @Override
  protected void configure() {
    bind(Optimizer.class).toProvider(this::optimizer).in(Scopes.SINGLETON);
  }

  private Optimizer optimizer() {
    OptimizerBuilder builder = Optimizer.builder();
    configuration.accept(builder);
    return builder.build();
  }
}
