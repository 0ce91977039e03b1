package org.tangentia.app.internal;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.typesafe.config.ConfigFactory;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.tangentia.OptimizerBuilder;
import org.tangentia.TangentiaModule;
import org.tangentia.internal.config.ConfigTexts;

/**
 * Gives each command its builders, from one Guice injector. Finding and binding the built-in
 * plugins takes as long as parsing the command line, so it begins at once, on another core.
 */
final class Builders {
  private final FutureTask<Injector> injector = new FutureTask<>(Builders::wire);

  /** The builders share their texts, since {@code compare} reads one pipe for each variant. */
  private static Injector wire() {
    return Guice.createInjector(
        TangentiaModule.of(builder -> {}).asBuilder(),
        binder -> binder.bind(ConfigTexts.class).toInstance(new ConfigTexts()));
  }

  Builders() {
    Thread thread = new Thread(injector, "tangentia-wiring");
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns a new builder, whose plugins Guice has bound. */
  OptimizerBuilder get() {
    if (!injector.isDone()) {
      // The wait is used to load the classes that read a configuration and format numbers.
      ConfigFactory.parseString(String.format(Locale.ROOT, "a { b = %.1g }", 1.0)).resolve();
    }
    try {
      return injector.get().getInstance(OptimizerBuilder.class);
    } catch (ExecutionException e) {
      throw new IllegalStateException("cannot wire the built-in plugins", e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while wiring the built-in plugins", e);
    }
  }
}
