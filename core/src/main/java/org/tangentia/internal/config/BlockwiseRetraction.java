package org.tangentia.internal.config;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/**
 * A retraction of a power of a manifold, which applies the factor's retraction to each block of
 * rows in turn. A block's curve is built whenever it is needed and is not kept, so that a large
 * power holds no objects per copy.
 */
record BlockwiseRetraction(Manifold factor, Retraction retraction, int count)
    implements Retraction {
  @Override
  public Curve curve(TangentSpace space, DMatrixRMaj p) {
    DMatrixRMaj x = space.point();
    IntFunction<Curve> curves = k -> retraction.curve(factor.at(block(x, k)), block(p, k));
    return new Curve() {
      @Override
      public Step at(double alpha) {
        return step(x, k -> curves.apply(k).at(alpha));
      }

      @Override
      public Optional<DMatrixRMaj> acceleration() {
        DMatrixRMaj all = x.createLike();
        for (int k = 0; k < count; k++) {
          Optional<DMatrixRMaj> acceleration = curves.apply(k).acceleration();
          if (acceleration.isEmpty()) {
            return Optional.empty();
          }
          setBlock(all, k, acceleration.get());
        }
        return Optional.of(all);
      }
    };
  }

  private Step step(DMatrixRMaj x, IntFunction<Step> steps) {
    DMatrixRMaj end = x.createLike();
    for (int k = 0; k < count; k++) {
      setBlock(end, k, steps.apply(k).point());
    }
    return new Step() {
      @Override
      public DMatrixRMaj point() {
        return end;
      }

      @Override
      public DMatrixRMaj transport(TangentSpace target, DMatrixRMaj v) {
        DMatrixRMaj all = v.createLike();
        for (int k = 0; k < count; k++) {
          setBlock(
              all, k, steps.apply(k).transport(factor.at(block(target.point(), k)), block(v, k)));
        }
        return all;
      }
    };
  }

  private DMatrixRMaj block(DMatrixRMaj all, int k) {
    int rows = all.numRows / count;
    int size = rows * all.numCols;
    return DMatrixRMaj.wrap(
        rows, all.numCols, Arrays.copyOfRange(all.data, k * size, (k + 1) * size));
  }

  private void setBlock(DMatrixRMaj all, int k, DMatrixRMaj block) {
    int size = all.getNumElements() / count;
    System.arraycopy(block.data, 0, all.data, k * size, size);
  }
}
