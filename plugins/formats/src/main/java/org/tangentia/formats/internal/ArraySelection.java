package org.tangentia.formats.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tangentia.spi.Setting;

/** The setting {@code variable}, which chooses one array from a file that may hold several. */
public final class ArraySelection {
  /** An error lists at most this many names, so that it stays readable. */
  private static final int MAX_LISTED = 30;

  public static final Setting<String> SETTING =
      Setting.text("variable", "the array's name; it may be left out if the file holds one")
          .optional();

  private ArraySelection() {}

  /** Checks that the file has the wanted array or, if none is named, exactly one array. */
  public static void requireOne(Optional<String> wanted, List<String> names, InputSource source) {
    if (names.isEmpty()) {
      throw source.error(0, "the file holds no array");
    }
    if (wanted.map(names::contains).orElse(names.size() == 1)) {
      return;
    }
    String listed =
        names.stream().limit(MAX_LISTED).map(Messages::quote).collect(Collectors.joining(", "));
    throw source.error(
        0,
        wanted.isPresent()
            ? "no array is named " + Messages.quote(wanted.get()) + "; there are " + listed
            : "the file holds the arrays "
                + listed
                + "; choose one, as in "
                + source.withSetting("variable = " + Messages.quote(names.get(0))));
  }
}
