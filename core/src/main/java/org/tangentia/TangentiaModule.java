package org.tangentia;

import com.google.inject.AbstractModule;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.Scopes;
import com.google.inject.name.Names;
import com.typesafe.config.Config;
import java.lang.annotation.Annotation;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Objective;

/**
 * Binds an {@link Optimizer}, as a singleton, in the host's Guice injector. Install one module for
 * each configuration, each under its own name or annotation. The configuration is checked when the
 * optimizer is first injected, or in {@code Stage.PRODUCTION} with the injector.
 *
 * <p>Where the configuration names no objective or no manifold, the host's binding of {@link
 * Objective} or {@link Manifold} is used: the one with this module's annotation, or else the plain
 * one. The providers of the plugins that are used get their members injected.
 */
public final class TangentiaModule extends AbstractModule {
  private final BiConsumer<Injector, OptimizerBuilder> configuration;
  private final Key<?> key;

  private TangentiaModule(BiConsumer<Injector, OptimizerBuilder> configuration, Key<?> key) {
    this.configuration = configuration;
    this.key = key;
  }

  /** Returns the module for whatever {@code configuration} sets on a new builder. */
  public static TangentiaModule of(Consumer<OptimizerBuilder> configuration) {
    return new TangentiaModule(
        (injector, builder) -> configuration.accept(builder), Key.get(Optimizer.class));
  }

  /** Returns the module for a configuration, such as a subtree of the host's. */
  public static TangentiaModule of(Config config) {
    return of(builder -> builder.config(config));
  }

  /** Returns the module for the subtree at a path of the {@link Config} that the host has bound. */
  public static TangentiaModule at(String path) {
    return new TangentiaModule(
        (injector, builder) ->
            builder.config(injector.getInstance(Config.class).resolve().getConfig(path)),
        Key.get(Optimizer.class));
  }

  /** Returns this module for {@code @Named(name) Optimizer}. */
  public TangentiaModule named(String name) {
    return new TangentiaModule(configuration, key.withAnnotation(Names.named(name)));
  }

  /** Returns this module for an optimizer with the given qualifier. */
  public TangentiaModule annotatedWith(Class<? extends Annotation> qualifier) {
    return new TangentiaModule(configuration, key.withAnnotation(qualifier));
  }

  /**
   * Returns this module for an {@link OptimizerBuilder} instead, which is new at each injection. It
   * has the configuration, so a request adds only its own objective or data, and builds.
   */
  public TangentiaModule asBuilder() {
    return new TangentiaModule(configuration, key.ofType(OptimizerBuilder.class));
  }

  @Override
  protected void configure() {
    Provider<Injector> injector = getProvider(Injector.class);
    Provider<OptimizerBuilder> builder = () -> builder(injector.get());
    Provider<Optimizer> optimizer = () -> builder.get().build();
    if (key.equals(key.ofType(OptimizerBuilder.class))) {
      bind(key.ofType(OptimizerBuilder.class)).toProvider(builder);
    } else {
      bind(key.ofType(Optimizer.class)).toProvider(optimizer).in(Scopes.SINGLETON);
    }
  }

  private OptimizerBuilder builder(Injector injector) {
    OptimizerBuilder builder = new OptimizerBuilder(injector::injectMembers);
    configuration.accept(injector, builder);
    if (!builder.names("objective")) {
      bound(injector, Objective.class).ifPresent(builder::objective);
    }
    if (!builder.names("manifold")) {
      bound(injector, Manifold.class).ifPresent(builder::manifold);
    }
    return builder;
  }

  private <T> Optional<T> bound(Injector injector, Class<T> type) {
    return Stream.of(key.ofType(type), Key.get(type))
        .filter(candidate -> injector.getExistingBinding(candidate) != null)
        .findFirst()
        .map(injector::getInstance);
  }
}
