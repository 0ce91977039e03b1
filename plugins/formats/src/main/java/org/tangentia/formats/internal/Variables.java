package org.tangentia.formats.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tangentia.spi.Setting;

/** The choice of one array from a file that may hold several. */
final class Variables {
  static final Setting<String> SETTING =
      Setting.text("variable", "the array's name; it may be left out if the file holds one")
          .optional();

  private Variables() {}

  static void requireOne(Optional<String> wanted, List<String> names, Source source) {
    if (names.isEmpty()) {
      throw source.error(0, "the file holds no array");
    }
    if (wanted.map(names::contains).orElse(names.size() == 1)) {
      return;
    }
    String listed = names.stream().limit(30).map(Source::quote).collect(Collectors.joining(", "));
    throw source.error(
        0,
        wanted.isPresent()
            ? "no array is named " + Source.quote(wanted.get()) + "; there are " + listed
            : "the file holds the arrays "
                + listed
                + "; choose one, as in "
                + CsvOptions.example(source, "variable = " + Source.quote(names.get(0))));
  }
}
