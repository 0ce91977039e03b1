package org.tangentia.internal.catalog;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.CodeSource;
import java.util.Objects;
import java.util.function.Function;
import org.tangentia.spi.InputException;
import org.tangentia.spi.PluginException;
import org.tangentia.spi.Provider;
import org.tangentia.spi.RetractionProvider;

/**
 * A provider that was found.
 *
 * @param manifold the manifold that a retraction belongs to, and "" for every other kind
 * @param source the jar or folder that holds it
 */
public record PluginEntry<T>(
    PluginKind<T> kind, String manifold, String name, Provider<T> provider, String source) {

  static <T> PluginEntry<T> of(PluginKind<T> kind, Provider<T> provider) {
    String manifold = provider instanceof RetractionProvider r ? r.manifold() : "";

    return new PluginEntry<>(
        kind, manifold, provider.name(), provider, sourceOf(provider.getClass()));
  }

  /** The name, with the manifold's before it for a retraction: {@code stiefel/qr}. */
  public String fullName() {
    return manifold.isEmpty() ? name : manifold + "/" + name;
  }

  /** Runs the provider's code, and blames this plugin for anything unexpected that it throws. */
  public <R> R call(Function<Provider<T>, R> action) {
    try {
      return Objects.requireNonNull(action.apply(provider), "it returned null");
    } catch (InputException | PluginException e) {
      throw e;
    } catch (RuntimeException | LinkageError e) {
      throw new PluginException(this + " failed: " + PluginErrors.explain(e), e);
    }
  }

  @Override
  public String toString() {
    return kind.name() + " " + fullName() + " (" + source + ")";
  }

  static String sourceOf(Class<?> type) {
    CodeSource code = type.getProtectionDomain().getCodeSource();
    if (code == null || code.getLocation() == null) {
      return type.getName();
    }
    return decode(code.getLocation().getPath());
  }

  static String decode(String urlPath) {
    return URLDecoder.decode(urlPath.replace("+", "%2B"), StandardCharsets.UTF_8);
  }
}
