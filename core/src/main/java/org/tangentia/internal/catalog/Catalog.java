package org.tangentia.internal.catalog;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import org.tangentia.spi.PluginException;
import org.tangentia.spi.Provider;

/** The providers that a class loader offers. Immutable. */
public final class Catalog {
  private final List<Entry<?>> entries;

  private Catalog(List<Entry<?>> entries) {
    this.entries = List.copyOf(entries);
  }

  /** The class loader of the host application. */
  public static ClassLoader defaultLoader() {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    return context != null ? context : Catalog.class.getClassLoader();
  }

  /** Finds every provider through {@link ServiceLoader}. */
  public static Catalog load(ClassLoader loader) {
    List<Entry<?>> entries = new ArrayList<>();
    for (Kind<?> kind : Kind.ALL) {
      find(kind, loader, entries);
    }
    return new Catalog(entries);
  }

  private static <T> void find(Kind<T> kind, ClassLoader loader, List<Entry<?>> entries) {
    for (Provider<T> provider : ServiceLoader.load(kind.service(), loader)) {
      entries.add(Entry.of(kind, provider));
    }
  }

  /** Every entry, by kind. */
  public List<Entry<?>> entries() {
    return entries;
  }

  /** The entries of one kind; for retractions, those of one manifold. */
  @SuppressWarnings("unchecked") // An entry's type argument is its kind's.
  public <T> List<Entry<T>> entries(Kind<T> kind, String manifold) {
    List<Entry<T>> found = new ArrayList<>();
    for (Entry<?> entry : entries) {
      if (entry.kind().name().equals(kind.name()) && entry.manifold().equals(manifold)) {
        found.add((Entry<T>) entry);
      }
    }
    return found;
  }

  /** Returns the entry with a name. Two with one name are an error, never a silent choice. */
  public <T> Optional<Entry<T>> find(Kind<T> kind, String manifold, String name) {
    List<Entry<T>> found = entries(kind, manifold);
    found.removeIf(entry -> !entry.name().equals(name));
    if (found.size() > 1) {
      throw new PluginException(
          "two providers have one name: %s and %s. Remove one jar, or rename one provider."
              .formatted(found.get(0), found.get(1)));
    }
    return found.isEmpty() ? Optional.empty() : Optional.of(found.get(0));
  }

  /** Returns the entry with the highest positive preference; ties go to the first name. */
  public <T> Optional<Entry<T>> preferred(Kind<T> kind) {
    return entries(kind, "").stream()
        .filter(entry -> entry.call(Provider::preference) > 0)
        .min(
            Comparator.<Entry<T>>comparingInt(entry -> -entry.provider().preference())
                .thenComparing(Entry::name))
        .flatMap(entry -> find(kind, "", entry.name()));
  }

  /** Says that a name is unknown, with the known ones and the nearest. */
  public String unknown(Kind<?> kind, String manifold, String name) {
    List<String> names = entries(kind, manifold).stream().map(Entry::name).toList();
    String of = manifold.isEmpty() ? "" : " of " + manifold;
    return "unknown " + kind.name() + " '" + name + "'" + of + "." + Spelling.advice(name, names);
  }
}
