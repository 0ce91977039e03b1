package org.tangentia.internal.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.ejml.data.DMatrix;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.catalog.Entry;
import org.tangentia.internal.catalog.Kind;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Context;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;
import org.tangentia.spi.Provider;

/** Reads and writes matrix files through the format plugins. */
public final class MatrixFiles {
  private final Catalog catalog;
  private final BlockReader reader;
  private final Consumer<String> notes;
  private final List<Path> inputs = new ArrayList<>();

  MatrixFiles(Catalog catalog, BlockReader reader, Consumer<String> notes) {
    this.catalog = catalog;
    this.reader = reader;
    this.notes = notes;
  }

  /** A file with the format that reads and writes it. */
  public record MatrixFile(Path path, MatrixFormat format) {}

  /** The files read so far. */
  public List<Path> inputs() {
    return List.copyOf(inputs);
  }

  /** Resolves a path, or a block {@code { file, format, … }}. */
  public MatrixFile resolve(Node node) {
    Node file = node.child("file");
    boolean inBlock = node.value() == null || (file.isGiven() && !file.inherited());
    if (inBlock && !file.isGiven()) {
      throw file.error("is required");
    }
    Path path = Scalars.path(inBlock ? file : node);
    Entry<MatrixFormat> entry = format(node, path);
    catalog.activate(entry);
    Block settings =
        reader.read(node, entry.call(Provider::settings), Set.of("file", "format"), Map.of());
    Context context = new Workshop(new EjmlBackend(), notes).context(settings);
    return new MatrixFile(path, entry.call(provider -> provider.create(context)));
  }

  DMatrix read(Node node) {
    MatrixFile file = resolve(node);
    inputs.add(file.path());
    try (InputStream in = Files.newInputStream(file.path())) {
      return file.format().read(in, file.path().toString());
    } catch (IOException e) {
      throw node.error("cannot be read from " + file.path() + ": " + FileErrors.reason(e));
    }
  }

  private Entry<MatrixFormat> format(Node node, Path path) {
    Node named = node.child("format");
    if (named.isGiven() && !named.inherited()) {
      String name = Scalars.text(named);
      return catalog
          .find(Kind.FORMAT, "", name)
          .orElseThrow(() -> named.origin().error(catalog.unknown(Kind.FORMAT, "", name)));
    }
    String name = path.toString().toLowerCase(Locale.ROOT);
    Set<String> known = new TreeSet<>();
    List<Entry<MatrixFormat>> matches = new ArrayList<>();
    for (Entry<MatrixFormat> entry : catalog.entries(Kind.FORMAT, "")) {
      List<String> extensions = entry.call(p -> ((MatrixFormatProvider) p).extensions());
      known.addAll(extensions);
      if (extensions.stream().anyMatch(extension -> name.endsWith("." + extension))) {
        matches.add(entry);
      }
    }
    if (matches.size() != 1) {
      throw node.error(
          "names %s, whose extension %s. Name the format: { file = ..., format = NAME }"
              .formatted(
                  path, matches.isEmpty() ? "is none of " + known : "is claimed by " + matches));
    }
    return matches.get(0);
  }
}
