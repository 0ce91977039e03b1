package org.tangentia.internal.output;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file that is written beside its place and then moved there, so that it is never half there. It
 * takes over the {@link FileAccess} of the file that it replaces.
 */
public final class AtomicFile implements AutoCloseable {
  private final Path target;
  private final Path temporary;
  private final Optional<FileAccess> accessAtStart;

  /** Not a channel, which an interrupted thread could not write. */
  private final FileOutputStream file;

  private final OutputStream out;

  /** Begins to write; the earlier file stays until {@link #commit}. */
  public AtomicFile(Path path) throws IOException {
    this.target = resolve(path);
    String tag =
        ProcessHandle.current().pid()
            + "."
            + Long.toHexString(ThreadLocalRandom.current().nextLong());
    this.temporary = target.resolveSibling("." + target.getFileName() + "." + tag + ".tmp");
    Optional<FileAccess> earlier = FileAccess.of(target);
    if (earlier.isPresent()) {
      earlier.get().createPrivate(temporary);
    } else {
      Files.createFile(temporary);
    }
    this.accessAtStart = earlier;
    this.file = new FileOutputStream(temporary.toFile());
    this.out = new BufferedOutputStream(file, 1 << 16);
  }

  /**
   * Returns the file that writing to a path creates or replaces. Symbolic links are followed, even
   * if the file at their end does not exist yet.
   */
  static Path resolve(Path path) throws IOException {
    Path absolute = path.toAbsolutePath();
    try {
      // This fails for a loop of links, and for a link that the system does not let us follow.
      Files.readAttributes(absolute, BasicFileAttributes.class);
    } catch (NoSuchFileException e) {
      return Files.isSymbolicLink(absolute)
          ? resolve(absolute.resolveSibling(Files.readSymbolicLink(absolute)))
          : absolute;
    }
    return absolute.toRealPath();
  }

  /** Deletes the unfinished copies of a file that processes left when they were killed. */
  static void deleteUnfinished(Path path) throws IOException {
    Path target = resolve(path);
    Pattern unfinished =
        Pattern.compile(
            Pattern.quote("." + target.getFileName()) + "\\.(\\d{1,18})\\.\\p{XDigit}+\\.tmp");
    try (DirectoryStream<Path> siblings = Files.newDirectoryStream(target.resolveSibling(""))) {
      for (Path sibling : siblings) {
        Matcher name = unfinished.matcher(String.valueOf(sibling.getFileName()));
        if (name.matches() && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()) {
          Files.deleteIfExists(sibling);
        }
      }
    }
  }

  public OutputStream stream() {
    return out;
  }

  /** Puts the file in its place. */
  public void commit() throws IOException {
    out.flush();
    file.getFD().sync();
    file.close();
    // A trace is open for a whole run, during which the earlier file may be changed or deleted.
    Optional<FileAccess> access = FileAccess.of(target).or(() -> accessAtStart);
    if (access.isPresent()) {
      access.get().applyTo(temporary);
    }
    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Discards what was not committed. */
  @Override
  public void close() throws IOException {
    file.close();
    Files.deleteIfExists(temporary);
  }
}
