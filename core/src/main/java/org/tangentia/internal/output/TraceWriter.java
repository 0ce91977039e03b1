package org.tangentia.internal.output;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.config.FileErrors;
import org.tangentia.internal.minimizer.RunResult;
import org.tangentia.run.Progress;

/** Writes one CSV row per iterate. A failure to write is reported when the run has ended. */
public final class TraceWriter implements Consumer<Progress> {
  private static final String HEADER =
      "iteration,cost,gradientNorm,step,backtracks,retractions,seconds\n";

  private static final Pattern ROW = Pattern.compile("(\\d{1,18}),(-?\\d+\\.\\d+(E-?\\d+)?),");

  private final Path path;
  private final boolean resumed;
  private final Consumer<String> notes;
  private @Nullable AtomicFile file;
  private @Nullable IOException failure;

  public TraceWriter(Path path, boolean resumed, Consumer<String> notes) {
    this.notes = notes;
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
          keepRows(p, file.stream());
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

  /** Copies the earlier trace's rows before the given iterate, unless they are another run's. */
  private void keepRows(Progress first, OutputStream out) throws IOException {
    List<String> earlier = new ArrayList<>();
    for (String row : Files.readAllLines(path, StandardCharsets.ISO_8859_1)) {
      Matcher cells = ROW.matcher(row);
      long iteration = cells.lookingAt() ? Long.parseLong(cells.group(1)) : Long.MAX_VALUE;
      if (iteration < first.iterations()) {
        earlier.add(row + "\n");
      } else if (iteration == first.iterations()
          && Math.abs(Double.parseDouble(cells.group(2)) - first.cost())
              > 1e-9 * Math.abs(first.cost())) {
        notes.accept(path + " does not lead to the checkpoint, so the trace begins anew");
        return;
      }
    }
    out.write(String.join("", earlier).getBytes(StandardCharsets.ISO_8859_1));
  }

  /** Deletes the rows that were written, unless {@link #finish} has put them in their place. */
  public void discard() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      notes.accept("cannot delete an unfinished copy of " + path + ": " + FileErrors.reason(e));
    }
  }

  /** Puts the file in its place, and returns a failed result if that cannot be done. */
  public RunResult finish(RunResult result) {
    try (AtomicFile written = file) {
      if (written != null && failure == null) {
        written.commit();
      }
    } catch (IOException e) {
      failure = e;
    }
    return failure == null ? result : OutputFiles.unwritten(result, path, failure);
  }
}
