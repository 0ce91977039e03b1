package org.tangentia.internal.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigValue;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.tangentia.spi.InputException;
import org.tangentia.spi.MatrixFormat;

/**
 * Turns HOCON into {@link ConfigNode}s. It reads local files only, and a missing include is an
 * error.
 */
public final class Hocon {
  // These limits are far above any real configuration. They turn a file that includes itself, or a
  // data file that is given by mistake, into a clear error.
  private static final int MAX_INCLUDE_DEPTH = 20;
  private static final int MAX_FILES = 200;
  private static final int MAX_BYTES = 1 << 22;
  private static final int MAX_NESTING = 64;

  private final List<Path> files = new ArrayList<>();

  /** The files read so far, includes among them. */
  public List<Path> files() {
    return List.copyOf(files);
  }

  /** Reads a configuration file. */
  public ConfigNode read(Path file) {
    return translate(
        () -> {
          Origin whole = new Origin(file.toString(), file.resolveSibling(""));
          Config written = parse(file, 0);
          ConfigObject resolved = Substitutions.resolve(written, whole).root();
          return convert("", resolved, ValueOrigins.of(written.root(), whole, files()));
        });
  }

  /** Converts a configuration that a host application has parsed. */
  public ConfigNode convert(Config config) {
    return translate(
        () ->
            convert(
                "", config.resolve().root(), ValueOrigins.of(config.root(), Origin.CODE, files())));
  }

  private ConfigNode convert(String key, ConfigValue value, ValueOrigins origins) {
    Origin origin = origins.of(value);
    if (key.chars().filter(c -> c == '.').count() >= MAX_NESTING) {
      throw origin.error(tooDeep());
    }
    if (!(value instanceof ConfigObject object)) {
      return ConfigNode.of(key, value.unwrapped(), origin);
    }
    if (!key.isEmpty() && !object.containsKey("type") && !object.containsKey("file")) {
      refuseDroppedName(key, object, origin);
    }
    Map<String, ConfigNode> children = new TreeMap<>();
    object.forEach(
        (name, child) ->
            children.put(
                name, convert(ConfigNode.join(key, name), child, origins.child(object, name))));
    return PartKeys.unquoted(ConfigNode.block(key, children, origin));
  }

  /** Lays {@code KEY=VALUE} over a configuration. Only a list, block or quotation is HOCON. */
  public ConfigNode override(ConfigNode base, String assignment) {
    Origin origin = Origin.COMMAND_LINE;
    int equals = assignment.indexOf('=');
    if (equals <= 0) {
      throw origin.error("'" + assignment + "' is not of the form KEY=VALUE");
    }
    String key = assignment.substring(0, equals).strip();
    String text = assignment.substring(equals + 1).strip();
    if (!text.startsWith("[") && !text.startsWith("{") && !text.startsWith("\"")) {
      return base.with(key, text.equals("null") ? null : text, origin);
    }
    ConfigParseOptions options = options(origin.place() + " (" + key + ")", origin.folder(), 0);
    return translate(
        () -> {
          Config parsed =
              Substitutions.resolve(ConfigFactory.parseString("value = " + text, options), origin);
          return base.with(key, convert(key, parsed.getValue("value"), ValueOrigins.fixed(origin)));
        });
  }

  /**
   * In {@code direction = lbfgs, direction.memory = 5} HOCON drops the name. This is detected by a
   * side effect: an object that has replaced a plain value ignores all further fallbacks.
   */
  private static void refuseDroppedName(String key, ConfigObject object, Origin origin) {
    String probe = "no-user-has-this-key";
    if (!object.withFallback(ConfigFactory.parseMap(Map.of(probe, 1))).containsKey(probe)) {
      throw origin.error(
          "%s is given as a value and then as a block, and HOCON drops the value. Write one block: %s { type = NAME, ... }"
              .formatted(key, key));
    }
  }

  private Config parse(Path file, int depth) {
    files.add(file);
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES || files.size() > MAX_FILES) {
        throw new InputException(
            file
                + ": a configuration may have "
                + MAX_FILES
                + " files of "
                + (MAX_BYTES >> 20)
                + " MiB each; put large data in a matrix file");
      }
      StringWriter text = new StringWriter();
      MatrixFormat.text(new ByteArrayInputStream(bytes)).transferTo(text);
      return ConfigFactory.parseString(
          text.toString().replaceAll("\r\n?", "\n"),
          options(file.toString(), file.resolveSibling(""), depth));
    } catch (IOException e) {
      throw new InputException("cannot read " + file + ": " + FileErrors.reason(e), e);
    }
  }

  private ConfigParseOptions options(String source, Path folder, int depth) {
    return ConfigParseOptions.defaults()
        .setSyntax(ConfigSyntax.CONF)
        .setOriginDescription(source)
        .setIncluder(new LocalIncluder(new Origin(source, folder), depth));
  }

  private static String tooDeep() {
    return "the configuration nests more than " + MAX_NESTING + " deep";
  }

  private static ConfigNode translate(Supplier<ConfigNode> reading) {
    try {
      return reading.get();
    } catch (StackOverflowError e) {
      throw new InputException(tooDeep(), e);
    } catch (ConfigException e) {
      String message = String.valueOf(e.getMessage()).replaceFirst(": (\\d+): ", ":$1: ");
      if (message.contains("backslash") || message.contains("'\\'")) {
        message += " Write a Windows path in quotes with forward slashes: \"C:/data/a.mtx\".";
      }
      throw new InputException(message, e);
    }
  }

  private final class LocalIncluder
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    private final Origin from;
    private final int depth;

    LocalIncluder(Origin from, int depth) {
      this.from = from;
      this.depth = depth;
    }

    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String name) {
      if (name.matches("[A-Za-z][A-Za-z0-9+.-]+:.*")) {
        throw notLocal(name);
      }
      if (depth >= MAX_INCLUDE_DEPTH) {
        throw from.error(
            "includes nest more than "
                + MAX_INCLUDE_DEPTH
                + " deep; does "
                + name
                + " include itself?");
      }
      for (String candidate : List.of(name, name + ".conf")) {
        Path file = from.folder().resolve(candidate);
        if (Files.isRegularFile(file)) {
          return parse(file, depth + 1).root();
        }
      }
      throw from.error("cannot include " + from.folder().resolve(name) + ": no such file");
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File file) {
      return include(context, file.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
      throw notLocal(url.toString());
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String resource) {
      throw notLocal(resource);
    }

    private InputException notLocal(String name) {
      return from.error("cannot include " + name + ": only local files can be included");
    }
  }
}
