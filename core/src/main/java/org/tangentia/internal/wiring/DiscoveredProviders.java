package org.tangentia.internal.wiring;

import com.google.inject.Injector;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.tangentia.internal.catalog.PluginEntry;
import org.tangentia.internal.catalog.Providers;

/**
 * The providers that one Guice module got from ServiceLoader. Each is injected once, at its first
 * use.
 */
final class DiscoveredProviders {
  private final Providers providers;

  private final Set<Object> instances = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Object> injected = Collections.newSetFromMap(new IdentityHashMap<>());

  DiscoveredProviders(Providers providers) {
    this.providers = providers;
    for (PluginEntry<?> entry : providers.entries()) {
      instances.add(entry.provider());
    }
  }

  List<String> faults() {
    return providers.faults();
  }

  boolean contains(Object provider) {
    return instances.contains(provider);
  }

  /** Injects a provider if it is one of these, and has not been injected before. */
  synchronized void inject(Object provider, Injector injector) {
    if (instances.contains(provider) && !injected.contains(provider)) {
      injector.injectMembers(provider);
      injected.add(provider);
    }
  }
}
