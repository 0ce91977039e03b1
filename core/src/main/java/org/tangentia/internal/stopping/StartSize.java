package org.tangentia.internal.stopping;

import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;

/**
 * The size of the run's start, which gives a scale to iterates that tend to zero.
 *
 * @param scale its size in the manifold's metric
 * @param norm the Frobenius norm of its entries
 */
public record StartSize(double scale, double norm) {
  /** Measures x, unless the memory is that of a resumed run and has the first start's size. */
  public static StartSize of(CachedIterate x, Memory memory) {
    return new StartSize(
        memory.numbers().computeIfAbsent("start-scale", absent -> x.space().scale()),
        memory.numbers().computeIfAbsent("start-norm", absent -> Matrices.norm(x.point())));
  }
}
