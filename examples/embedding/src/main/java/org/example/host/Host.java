package org.example.host;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.multibindings.Multibinder;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.tangentia.Optimizer;
import org.tangentia.TangentiaModule;
import org.tangentia.run.Result;
import org.tangentia.spi.LineSearchProvider;
import org.tangentia.spi.Objective;

/** A Guice application with two optimizers, which its own application.conf configures. */
public final class Host {
  private final Optimizer rough;
  private final Optimizer exact;

  @Inject
  Host(@Named("rough") Optimizer rough, @Named("exact") Optimizer exact) {
    this.rough = rough;
    this.exact = exact;
  }

  /** Prints two results. The nearest unit vector to (3, 0, 4) is at a squared distance of 16. */
  public static void main(String[] arguments) {
    Injector injector =
        Guice.createInjector(
            binder -> {
              binder.bind(Config.class).toInstance(ConfigFactory.load());
              binder.bind(Objective.class).to(SquaredDistance.class);
              Multibinder.newSetBinder(binder, LineSearchProvider.class)
                  .addBinding()
                  .to(BoundedStepProvider.class);
            },
            TangentiaModule.at("host.rough").named("rough"),
            TangentiaModule.at("host.exact").named("exact"));
    injector.getInstance(Host.class).work();
  }

  private void work() {
    Result best;
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      best = rough.newRun().multiStart(4, threads).get(0);
    } finally {
      threads.shutdown();
    }
    Result polished = exact.newRun().start(best.point()).solve();
    System.out.printf(Locale.ROOT, "rough: %s %.3f%n", best.status(), best.cost());
    System.out.printf(Locale.ROOT, "exact: %s %.9f%n", polished.status(), polished.cost());
  }
}
