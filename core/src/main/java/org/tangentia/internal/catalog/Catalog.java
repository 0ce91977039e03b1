package org.tangentia.internal.catalog;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.tangentia.spi.PluginException;
import org.tangentia.spi.Provider;

/** The providers that were found, and the faults of those that could not be loaded. */
public final class Catalog {
  private final List<PluginEntry<?>> entries;
  private final List<String> faults;
  private final Consumer<Object> injection;
  private final Set<Provider<?>> injected = Collections.newSetFromMap(new IdentityHashMap<>());

  private Catalog(Discovery found, Consumer<Object> injection) {
    this.entries = List.copyOf(found.entries);
    this.faults = List.copyOf(found.faults);
    this.injection = injection;
  }

  /** The class loader of the host application. */
  public static ClassLoader defaultLoader() {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    return context != null ? context : Catalog.class.getClassLoader();
  }

  /** Finds the providers of the host application alone. */
  public static Catalog load() {
    return load(List.of(), provider -> {});
  }

  /**
   * Finds the providers of the host application, and of the given jars and plugin folders.
   *
   * @param injection gives the host's services to a provider that is about to be used
   */
  public static Catalog load(List<Path> places, Consumer<Object> injection) {
    Discovery found = new Discovery(defaultLoader());
    found.scanHost();
    places.forEach(found::scanPlace);
    return new Catalog(found, injection);
  }

  /** One line for each jar or provider that could not be loaded, with its cure. */
  public List<String> faults() {
    return faults;
  }

  /** One line for each name that two providers claim. */
  public List<String> clashes() {
    Map<String, PluginEntry<?>> first = new HashMap<>();
    List<String> clashes = new ArrayList<>();
    for (PluginEntry<?> entry : entries) {
      PluginEntry<?> other = first.putIfAbsent(entry.kind().name() + " " + entry.fullName(), entry);
      if (other != null) {
        clashes.add(clash(other, entry));
      }
    }
    return clashes;
  }

  private static String clash(PluginEntry<?> one, PluginEntry<?> other) {
    return "two providers have one name: %s and %s. Remove one jar, or rename one provider."
        .formatted(one, other);
  }

  /** Gives a provider the host's services, once. One that is never used needs none. */
  public synchronized void activate(PluginEntry<?> entry) {
    if (injected.add(entry.provider())) {
      entry.call(
          provider -> {
            injection.accept(provider);
            return provider;
          });
    }
  }

  /** Every entry, by kind. */
  public List<PluginEntry<?>> entries() {
    return entries;
  }

  /** The entries of one kind; for retractions, those of one manifold. */
  @SuppressWarnings("unchecked") // An entry's type argument is its kind's.
  public <T> List<PluginEntry<T>> entries(PluginKind<T> kind, String manifold) {
    List<PluginEntry<T>> found = new ArrayList<>();
    for (PluginEntry<?> entry : entries) {
      if (entry.kind().name().equals(kind.name()) && entry.manifold().equals(manifold)) {
        found.add((PluginEntry<T>) entry);
      }
    }
    return found;
  }

  /** Returns the entry with a name. Two with one name are an error, never a silent choice. */
  public <T> Optional<PluginEntry<T>> find(PluginKind<T> kind, String manifold, String name) {
    List<PluginEntry<T>> found = entries(kind, manifold);
    found.removeIf(entry -> !entry.name().equals(name));
    if (found.size() > 1) {
      throw new PluginException(clash(found.get(0), found.get(1)));
    }
    return found.isEmpty() ? Optional.empty() : Optional.of(found.get(0));
  }

  /** Returns the entry with the highest positive preference; ties go to the first name. */
  public <T> Optional<PluginEntry<T>> preferred(PluginKind<T> kind) {
    return entries(kind, "").stream()
        .filter(entry -> entry.call(Provider::preference) > 0)
        .min(
            Comparator.<PluginEntry<T>>comparingInt(entry -> -entry.provider().preference())
                .thenComparing(PluginEntry::name))
        .flatMap(entry -> find(kind, "", entry.name()));
  }

  /** Says that a name is unknown, with the known ones and the nearest. */
  public String unknown(PluginKind<?> kind, String manifold, String name) {
    List<String> names = entries(kind, manifold).stream().map(PluginEntry::name).toList();
    String of = manifold.isEmpty() ? "" : " of " + manifold;
    String broken =
        faults.isEmpty()
            ? ""
            : "\nIt may be in a jar that did not load:\n  " + String.join("\n  ", faults);
    return "unknown "
        + kind.name()
        + " '"
        + name
        + "'"
        + of
        + "."
        + Spelling.advice(name, names)
        + broken;
  }
}
