package org.tangentia.internal.wiring;

import java.util.Optional;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.catalog.Providers;

/** Where a builder gets its plugins: from the class path alone, or from a Guice injector. */
public interface PluginSource {
  /** The service files of the class path, and no injection. */
  PluginSource CLASS_PATH = Providers::ofClassPath;

  /** Returns the providers, apart from those of plugin folders. */
  Providers providers();

  /** Gives the host's services to a provider that is about to be used. */
  default void inject(Object provider) {}

  /** Returns the host's own plugin of a kind, for a configuration that names none. */
  default <T> Optional<T> bound(PluginKind<T> kind) {
    return Optional.empty();
  }
}
