package org.tangentia.testkit;

import static org.tangentia.internal.check.Measurements.require;

import java.util.HashSet;
import java.util.Set;
import org.tangentia.internal.check.Law;
import org.tangentia.spi.Provider;
import org.tangentia.spi.Setting;

/** What configurations and {@code describe} need of a provider. */
final class ProviderLaw {
  private static final String WORDS = "[a-z][a-z0-9]*(-[a-z0-9]+)*";

  private ProviderLaw() {}

  static Law of(Provider<?> provider) {
    return new Law(
        "declaration",
        random -> {
          require(
              provider.name().matches(WORDS),
              "the name '" + provider.name() + "' is not lower-case words joined by hyphens");
          require(isLine(provider.summary()), "the summary is not one line");
          Set<String> keys = new HashSet<>(Set.of("type", "retraction"));
          for (Setting<?> setting : provider.settings()) {
            String key = setting.key();
            require(
                key.matches(WORDS),
                "the key '" + key + "' is not lower-case words joined by hyphens");
            require(
                keys.add(key), "the key '" + key + "' is declared twice, or is the framework's");
            require(isLine(setting.help()), "the help of '" + key + "' is not one line");
            require(
                setting.defaultValue().map(value -> setting.accept(value).isPresent()).orElse(true),
                "the default of '" + key + "' is out of its range");
          }
          return "well formed";
        });
  }

  private static boolean isLine(String text) {
    return !text.isBlank() && text.lines().count() == 1;
  }
}
