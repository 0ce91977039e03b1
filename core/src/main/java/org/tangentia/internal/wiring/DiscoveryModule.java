package org.tangentia.internal.wiring;

import com.google.inject.Binder;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.multibindings.Multibinder;
import org.tangentia.internal.catalog.PluginEntry;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.catalog.Providers;

/**
 * Binds the providers that ServiceLoader finds: for each kind, a multibinding of {@code
 * Set<KindProvider>}.
 *
 * <p>Guice refuses one multibinding in both a parent injector and its child. So each module has
 * sets of its own, under its qualifier.
 *
 * @param owner the key of the optimizer or builder that uses these providers
 */
public record DiscoveryModule(Key<?> owner) implements Module {
  /** An optimizer and a builder may share a qualifier, so a builder's sets get another one. */
  public static DiscoveryModule ofBuilder(Key<?> builder) {
    return new DiscoveryModule(
        builder.withAnnotation(com.google.inject.name.Names.named(builder.toString())));
  }

  @Override
  public void configure(Binder given) {
    // With a source given, Guice does not walk the stack for each of a hundred bindings.
    Binder binder = given.withSource(DiscoveryModule.class);
    Providers found = Providers.ofClassPath();
    binder.bind(owner.ofType(DiscoveredProviders.class)).toInstance(new DiscoveredProviders(found));
    for (PluginKind<?> kind : PluginKind.ALL) {
      bind(binder, kind.service(), found);
    }
  }

  private <P> void bind(Binder binder, Class<P> service, Providers found) {
    Multibinder<P> set = Multibinder.newSetBinder(binder, owner.ofType(service));
    for (PluginEntry<?> entry : found.entries()) {
      if (service.isInstance(entry.provider())) {
        // Guice would inject the members of an instance at once, also for a plugin that is never
        // used.
        set.addBinding().toProvider(new Constant<>(service.cast(entry.provider())));
      }
    }
  }

  private record Constant<P>(P get) implements com.google.inject.Provider<P> {}
}
