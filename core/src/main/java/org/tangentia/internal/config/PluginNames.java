package org.tangentia.internal.config;

import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.catalog.PluginEntry;
import org.tangentia.internal.catalog.PluginKind;

/** Looks up the plugins that a configuration names. */
public final class PluginNames {
  private PluginNames() {}

  /**
   * Returns the plugin whose name is a node's value, or throws an error that lists the known ones.
   *
   * @param manifold the name of the manifold, for a retraction, and else ""
   */
  public static <T> PluginEntry<T> find(
      PluginKind<T> kind, String manifold, ConfigNode node, Catalog catalog) {
    String name = Scalars.text(node);
    return catalog
        .find(kind, manifold, name)
        .orElseThrow(
            () ->
                node.origin()
                    .error(
                        catalog.unknown(kind, manifold, name)
                            + "\nFor a plugin in a jar of its own, name that jar's folder with --plugins."));
  }
}
