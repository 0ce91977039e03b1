package org.tangentia.internal.wiring;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.tangentia.internal.config.Block;
import org.tangentia.internal.config.BlockReader;
import org.tangentia.internal.config.FileErrors;
import org.tangentia.internal.config.MatrixFiles.MatrixFile;
import org.tangentia.internal.config.Node;
import org.tangentia.internal.engine.Outcome;
import org.tangentia.spi.InputException;

/** The files that a run writes. */
public record Outputs(
    Optional<MatrixFile> point,
    Optional<Path> trace,
    Optional<Path> checkpoint,
    Optional<Duration> checkpointInterval) {
  public static final Outputs NONE =
      new Outputs(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

  /** Reads the {@code output} block, and refuses a path that would fail or overwrite an input. */
  static Outputs read(Node node, BlockReader reader, List<Path> inputs) {
    Block block = reader.read(node, Keys.OUTPUT, Set.of("point"), Map.of());
    Node pointKey = node.child("point");
    Optional<MatrixFile> point =
        Optional.of(pointKey).filter(Node::isGiven).map(reader.files()::resolve);
    Map<Path, String> taken = new HashMap<>();
    inputs.forEach(input -> taken.put(identity(input), "an input"));
    point.ifPresent(file -> claim(pointKey, file.path(), taken));
    block
        .values()
        .forEach(
            (key, value) -> {
              if (value instanceof Path path) {
                claim(node.child(key), path, taken);
              }
            });
    return new Outputs(
        point,
        block.find(Keys.TRACE),
        block.find(Keys.CHECKPOINT),
        block.find(Keys.CHECKPOINT_INTERVAL));
  }

  private static void claim(Node key, Path path, Map<Path, String> taken) {
    Path folder = path.toAbsolutePath().resolveSibling("");
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw key.error("names " + path + ", which is not a regular file");
    }
    if (!Files.isDirectory(folder)) {
      throw key.error("is in a folder that does not exist: " + folder);
    }
    if (!Files.isWritable(folder)) {
      throw key.error("is in a folder that cannot be written: " + folder);
    }
    String other = taken.put(identity(path), key.key());
    if (other != null) {
      throw key.error("would overwrite " + other + ": " + path);
    }
  }

  /** Refuses to resume from a file that the point or the trace would replace. */
  void spare(Path input) {
    if (Stream.concat(point.map(MatrixFile::path).stream(), trace.stream())
        .anyMatch(path -> identity(path).equals(identity(input)))) {
      throw new InputException("an output would overwrite the checkpoint " + input);
    }
  }

  /** Deletes what a killed run left unfinished. */
  void sweep(Consumer<String> notes) {
    for (Path path :
        Stream.of(point.map(MatrixFile::path), trace, checkpoint)
            .flatMap(Optional::stream)
            .toList()) {
      try {
        AtomicFile.sweep(path);
      } catch (IOException e) {
        notes.accept("cannot delete unfinished copies of " + path + ": " + FileErrors.reason(e));
      }
    }
  }

  private static Path identity(Path path) {
    Path absolute = path.toAbsolutePath();
    try {
      return Files.exists(absolute)
          ? absolute.toRealPath()
          : absolute.resolveSibling("").toRealPath().resolve(absolute.getFileName());
    } catch (IOException e) {
      return absolute.normalize();
    }
  }

  /** Writes the point, and returns a failed outcome if that cannot be done. */
  public Outcome writePoint(Outcome outcome) {
    if (point.isEmpty()) {
      return outcome;
    }
    try (AtomicFile file = new AtomicFile(point.get().path())) {
      point.get().format().write(outcome.point(), file.stream());
      file.commit();
      return outcome;
    } catch (IOException | RuntimeException e) {
      return unwritten(outcome, point.get().path(), e);
    }
  }

  static Outcome unwritten(Outcome outcome, Path path, Exception e) {
    String reason = e instanceof IOException io ? FileErrors.reason(io) : e.toString();
    return outcome.failed("Cannot write " + path + ": " + reason + ".", e);
  }
}
