package org.tangentia.formats.internal;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;

/** Reads a Matrix Market file, with blocks of its lines parsed on all cores. */
final class MatrixMarketReader {
  private static final int BLOCKS_AT_ONCE = 2 * Runtime.getRuntime().availableProcessors();

  private final Lines lines;
  private final Source source;
  private final MatrixMarketLines.Layout layout;
  private final List<Entries> parts = new ArrayList<>();
  private long count;
  private int line;

  MatrixMarketReader(Lines lines, Source source, boolean complex) throws IOException {
    this.lines = lines;
    this.source = source;
    Banner banner = Banner.read(lines, source);
    int width =
        Complex.width(banner.field() == Banner.Field.COMPLEX, complex, source, lines.number());
    layout = new MatrixMarketLines(lines, source).layout(banner, width);
    line = lines.number();
  }

  DMatrix read(Consumer<String> notes) throws IOException {
    if (layout.banner().coordinate()) {
      Assembly assembly =
          new Assembly(
              source,
              line,
              layout.rows(),
              layout.columns(),
              layout.entries(),
              layout.width(),
              layout.banner().symmetry());
      readAll();
      return assembly.of(parts, notes);
    }
    double size = (double) layout.rows() * (double) layout.columns() * layout.width();
    source.requireRoom(
        line, "a dense " + layout.rows() + " x " + layout.columns() + " matrix", size, 16 * size);
    readAll();
    return dense();
  }

  /**
   * While the other cores parse blocks, this one reads on, and helps when it is far enough ahead.
   */
  private void readAll() throws IOException {
    Deque<Lines> blocks = new ArrayDeque<>();
    Deque<FutureTask<Optional<Entries>>> tasks = new ArrayDeque<>();
    for (Lines block = lines.nextBlock();
        block != null || !blocks.isEmpty();
        block = block == null ? null : lines.nextBlock()) {
      if (block != null) {
        Lines own = block;
        blocks.add(own);
        tasks.add(new FutureTask<>(() -> attempt(own)));
        ForkJoinPool.commonPool().execute(tasks.getLast());
      }
      if (block == null || blocks.size() >= BLOCKS_AT_ONCE) {
        for (Iterator<FutureTask<Optional<Entries>>> later = tasks.iterator();
            later.hasNext() && !tasks.getFirst().isDone(); ) {
          later.next().run();
        }
        accept(blocks.remove(), outcome(tasks.remove()));
      }
    }
    if (count < layout.entries()) {
      throw source.error(
          line, "the file ends after " + count + " of " + Source.count(layout.entries(), "entry"));
    }
  }

  private Optional<Entries> attempt(Lines block) throws IOException {
    return Optional.of(
        new MatrixMarketLines(block, source)
            .entries(layout, Long.MAX_VALUE, block.estimatedCount()));
  }

  /** A block that failed is read again in its place, which gives the error its line. */
  private static Optional<Entries> outcome(FutureTask<Optional<Entries>> task) throws IOException {
    try {
      return task.get();
    } catch (ExecutionException readAgain) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the thread was interrupted");
    }
  }

  private void accept(Lines block, Optional<Entries> parsed) throws IOException {
    Entries entries = parsed.filter(all -> count + all.count <= layout.entries()).orElse(null);
    if (entries == null) {
      Lines again = block.again(line);
      entries = new MatrixMarketLines(again, source).entries(layout, layout.entries() - count, 0);
      line = again.number();
    } else {
      entries.firstLine = line;
      line += block.number();
    }
    lines.recycle(block);
    count += entries.count;
    parts.add(layout.banner().coordinate() ? entries : entries.withoutPlaces());
  }

  /** The entries come by columns, and from the diagonal on if they have mirror images. */
  private DMatrixRMaj dense() {
    Banner.Symmetry symmetry = layout.banner().symmetry();
    int width = layout.width();
    DMatrixRMaj a = new DMatrixRMaj((int) layout.rows(), (int) layout.columns() * width);
    IntUnaryOperator top =
        column ->
            symmetry == Banner.Symmetry.GENERAL
                ? 0
                : symmetry == Banner.Symmetry.SKEW ? column + 1 : column;
    int j = 0;
    int i = top.applyAsInt(0);
    for (Entries part : parts) {
      for (int k = 0; k < part.count; k++) {
        for (int c = 0; c < width; c++) {
          if (symmetry != Banner.Symmetry.GENERAL) {
            a.unsafe_set(j, i * width + c, symmetry.mirror(part.values[k * width + c], c == 1));
          }
          a.unsafe_set(i, j * width + c, part.values[k * width + c]);
        }
        i = i + 1 < a.numRows ? i + 1 : top.applyAsInt(++j);
      }
    }
    return a;
  }
}
