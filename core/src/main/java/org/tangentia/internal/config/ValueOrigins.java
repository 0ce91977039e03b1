package org.tangentia.internal.config;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigValue;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the place and the folder of each value of a resolved configuration.
 *
 * <p>HOCON records a file for a plain value, but none for one that a substitution has put together
 * from several sources, as in {@code ${NAME}".csv"}. Such a value belongs to the file in which the
 * substitution is written.
 *
 * @param written this value before substitution, if it can be reached there
 * @param enclosing the origin of the nearest enclosing block that has a file
 * @param files the files that Tangentia parsed itself
 * @param isFixed whether every value has the enclosing origin, as on the command line
 */
record ValueOrigins(
    @Nullable ConfigValue written, Origin enclosing, List<Path> files, boolean isFixed) {
  /** How HOCON begins the description of a value with several sources. */
  private static final String MERGED = "merge of ";

  static ValueOrigins of(ConfigObject written, Origin whole, List<Path> files) {
    return new ValueOrigins(written, whole, files, false);
  }

  static ValueOrigins fixed(Origin origin) {
    return new ValueOrigins(null, origin, List.of(), true);
  }

  /** Returns the origin of the resolved value. */
  Origin of(ConfigValue resolved) {
    if (isFixed) {
      return enclosing;
    }
    ConfigOrigin own = resolved.origin();
    boolean substituted =
        written == null || own.description().startsWith(MERGED) || !own.equals(written.origin());
    return inFile(own)
        .or(() -> Optional.ofNullable(written).flatMap(value -> inFirstFile(value.origin())))
        .or(() -> inFirstFile(own))
        .orElseGet(() -> new Origin(place(own), substituted ? enclosing.folder() : Path.of("")));
  }

  /** Returns the origins within one entry of the resolved block. */
  ValueOrigins child(ConfigObject resolved, String name) {
    ConfigValue entry;
    try {
      entry = written instanceof ConfigObject block ? block.get(name) : null;
    } catch (ConfigException.NotResolved mergedWithASubstitution) {
      entry = null;
    }
    Origin block = of(resolved);
    return new ValueOrigins(entry, block, files, isFixed);
  }

  private Optional<Origin> inFile(ConfigOrigin origin) {
    return files.stream()
        .filter(file -> file.toString().equals(source(origin)))
        .findFirst()
        .or(() -> Optional.ofNullable(origin.filename()).map(Path::of))
        .map(file -> new Origin(place(origin), UserPaths.folderOf(file)));
  }

  /**
   * Returns the first of our files among several sources, which is the one that took precedence.
   */
  private Optional<Origin> inFirstFile(ConfigOrigin origin) {
    String sources = "," + source(origin).replaceFirst("^" + MERGED, "");
    ToIntFunction<Path> position = file -> sources.indexOf("," + file + ":");
    return inFile(origin)
        .or(
            () ->
                files.stream()
                    .filter(file -> position.applyAsInt(file) >= 0)
                    .min(Comparator.comparingInt(position))
                    .map(Origin::of));
  }

  private static String source(ConfigOrigin origin) {
    return origin.withLineNumber(-1).description();
  }

  private static String place(ConfigOrigin origin) {
    return source(origin) + (origin.lineNumber() > 0 ? ":" + origin.lineNumber() : "");
  }
}
