package org.tangentia.internal.wiring;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.engine.Outcome;
import org.tangentia.run.Progress;

/** Writes one CSV row per iterate. A failure to write is reported when the run has ended. */
final class Trace implements Consumer<Progress> {
  private static final String HEADER =
      "iteration,cost,gradientNorm,step,backtracks,retractions,seconds\n";

  private final Path path;
  private final boolean resumed;
  private @Nullable AtomicFile file;
  private @Nullable IOException failure;

  Trace(Path path, boolean resumed) {
    this.resumed = resumed;
    this.path = path;
  }

  @Override
  public void accept(Progress p) {
    if (failure != null) {
      return;
    }
    try {
      if (file == null) {
        file = new AtomicFile(path);
        file.stream().write(HEADER.getBytes(StandardCharsets.US_ASCII));
        if (resumed && Files.exists(path)) {
          keepRows(p.iterations(), file.stream());
        }
      }
      String row =
          p.iterations()
              + ","
              + p.cost()
              + ","
              + p.gradientNorm()
              + ","
              + p.step()
              + ","
              + p.backtracks()
              + ","
              + p.retractions()
              + ","
              + p.seconds()
              + "\n";
      file.stream().write(row.getBytes(StandardCharsets.US_ASCII));
    } catch (IOException e) {
      failure = e;
    }
  }

  /** Copies the earlier trace's rows before the given iteration. */
  private void keepRows(long first, OutputStream out) throws IOException {
    try (BufferedReader rows = Files.newBufferedReader(path, StandardCharsets.ISO_8859_1)) {
      for (String row = rows.readLine(); row != null; row = rows.readLine()) {
        if (row.matches("\\d{1,18},.*")
            && Long.parseLong(row.substring(0, row.indexOf(','))) < first) {
          out.write((row + "\n").getBytes(StandardCharsets.ISO_8859_1));
        }
      }
    }
  }

  /** Puts the file in its place, and returns a failed outcome if that cannot be done. */
  Outcome finish(Outcome outcome) {
    try (AtomicFile written = file) {
      if (written != null && failure == null) {
        written.commit();
      }
    } catch (IOException e) {
      failure = e;
    }
    return failure == null ? outcome : Outputs.unwritten(outcome, path, failure);
  }
}
