package org.tangentia.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.check.Law;
import org.tangentia.run.Check;
import org.tangentia.spi.Provider;

/** Turns laws into tests, each at several seeds. */
abstract class Contract {
  private static final int SEEDS = 5;

  final Plugins plugins = new Plugins();
  private final Supplier<Provider<?>> provider;

  Contract(PluginKind<?> kind, String manifold, String name) {
    this.provider = () -> plugins.entry(kind, manifold, name).provider();
  }

  abstract List<Law> laws();

  @TestFactory
  final List<DynamicTest> contract() {
    return Stream.concat(Stream.of(ProviderLaw.of(provider.get())), laws().stream())
        .map(law -> DynamicTest.dynamicTest(law.name(), () -> uphold(law)))
        .toList();
  }

  /** A law about an ability that the plugin does not offer holds. */
  static void uphold(Law law) {
    for (int seed = 1; seed <= SEEDS; seed++) {
      Check check = law.check(seed);
      if (check.verdict() == Check.Verdict.FAILED) {
        throw new AssertionError(
            "The law '" + law.name() + "' broke at seed " + seed + ": " + check.message());
      }
    }
  }

  @SafeVarargs
  static List<Law> join(List<Law>... groups) {
    List<Law> laws = new ArrayList<>();
    for (List<Law> group : groups) {
      laws.addAll(group);
    }
    return laws;
  }
}
