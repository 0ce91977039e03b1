package org.tangentia.formula.internal.autodiff;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.tangentia.formula.internal.eval.Evaluator;

/**
 * Some entries of a node, in the {@link ChainRule}. The sources of its links are earlier steps, or
 * {@link #POINT}.
 */
final class ChainStep {
  /** The source whose entries are those of the point. */
  static final int POINT = -1;

  /** Takes a term: an entry of the source, and the index of its coefficient. */
  interface Sink {
    void accept(int source, int coefficient);
  }

  /** Lists the terms of an entry. */
  interface Terms {
    void of(int entry, Sink sink);
  }

  /** What one source contributes to a step. */
  record Link(int source, Function<Evaluator, double[]> coefficients, Terms terms) {}

  private final int size;
  private final List<Link> links;

  /** Entry e has terms only in the links that are listed at e modulo the length of this. */
  private final int[][] active;

  ChainStep(int size, List<Link> links, int period, IntUnaryOperator phaseOfLink) {
    this.size = size;
    this.links = links;
    this.active = new int[period][];
    Arrays.setAll(
        active,
        phase ->
            IntStream.range(0, links.size())
                .filter(k -> phaseOfLink.applyAsInt(k) == phase)
                .toArray());
  }

  int size() {
    return size;
  }

  List<Link> links() {
    return links;
  }

  /** Gives the terms of an entry to the sinks, one for each link. */
  void listTerms(int entry, List<Sink> sinks) {
    for (int k : active[entry % active.length]) {
      links.get(k).terms.of(entry, sinks.get(k));
    }
  }
}
