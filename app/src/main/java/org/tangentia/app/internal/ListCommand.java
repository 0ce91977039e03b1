package org.tangentia.app.internal;

import java.io.File;
import java.util.Comparator;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.catalog.PluginEntry;
import org.tangentia.internal.catalog.PluginKind;
import picocli.CommandLine.Command;

/** {@code tangentia list}. */
@Command(name = "list", description = "List the plugins that were found, with their jars.")
final class ListCommand extends Subcommand {
  @Override
  int execute() {
    Catalog catalog = catalog();
    for (PluginKind<?> kind : PluginKind.ALL) {
      out().println(kind.name());
      Table table = new Table();
      catalog.entries().stream()
          .filter(entry -> entry.kind().equals(kind))
          .sorted(Comparator.comparing(PluginEntry::fullName))
          .forEach(entry -> table.row(entry.fullName(), jar(entry), entry.provider().summary()));
      table.print(out(), "  ");
    }
    return Exit.OK;
  }

  private static String jar(PluginEntry<?> entry) {
    return entry.source().endsWith(".jar") ? new File(entry.source()).getName() : entry.source();
  }
}
