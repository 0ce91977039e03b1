package org.tangentia.app.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.tangentia.internal.catalog.Entry;
import org.tangentia.internal.catalog.Kind;
import org.tangentia.internal.catalog.Spelling;
import org.tangentia.internal.wiring.Keys;
import org.tangentia.spi.InputException;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code tangentia describe}. */
@Command(name = "describe", description = "Show the settings of a plugin.")
final class DescribeCommand extends Subcommand {
  private static final Map<String, List<Setting<?>>> FRAMEWORK =
      Map.of("general", Keys.GENERAL, "stop", Keys.STOP, "output", Keys.OUTPUT);

  @Parameters(
      paramLabel = "NAME",
      description = "A name that list shows; or general, stop or output.")
  private String name = "";

  @Override
  int execute() {
    List<Entry<?>> all = catalog().entries();
    List<Entry<?>> found =
        all.stream().filter(e -> e.name().equals(name) || e.fullName().equals(name)).toList();
    List<Setting<?>> framework = FRAMEWORK.get(name);
    if (framework != null) {
      out().println(name + " settings");
      print(framework);
    } else if (found.isEmpty()) {
      Set<String> known = new TreeSet<>(FRAMEWORK.keySet());
      all.forEach(entry -> known.add(entry.name()));
      throw new InputException("no plugin is named '" + name + "'." + Spelling.advice(name, known));
    }
    for (Entry<?> entry : found) {
      out().println(entry);
      out().println("  " + entry.provider().summary());
      print(entry.provider().settings());
      if (entry.provider() instanceof ObjectiveProvider objective) {
        new TreeMap<>(objective.answers())
            .forEach((key, help) -> out().println("  output." + key + ": " + help));
      }
      if (entry.kind().equals(Kind.MANIFOLD)) {
        printRetractions(entry.name(), all);
      }
    }
    return Exit.OK;
  }

  private void printRetractions(String manifold, List<Entry<?>> all) {
    List<String> names =
        all.stream().filter(e -> e.manifold().equals(manifold)).map(Entry::name).toList();
    if (!names.isEmpty()) {
      out().println("  retraction: one of " + String.join(", ", names));
    }
  }

  private void print(List<Setting<?>> settings) {
    for (Setting<?> setting : settings) {
      String type = setting.type().name().toLowerCase(Locale.ROOT).replace('_', ' ');
      String range = setting.range().isEmpty() ? "" : ", " + setting.range();
      String presence =
          setting
              .defaultValue()
              .map(value -> "default " + value)
              .orElse(setting.isRequired() ? "required" : "optional");
      out().println("  " + setting.key() + ": " + type + range + "; " + presence);
      out().println("      " + setting.help());
    }
  }
}
