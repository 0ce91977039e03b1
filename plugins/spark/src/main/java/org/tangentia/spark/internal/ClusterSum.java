package org.tangentia.spark.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.FiniteSum;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Samples;

/** The sum of a term over a share of the blocks, scaled up to estimate the whole. */
record ClusterSum(CachedBlocks blocks, Samples.Term term, MiniBatch batch)
    implements Objective, FiniteSum {
  /** Returns a pass's sum, which is a column of the given length. */
  DMatrixRMaj pass(int length, List<DMatrixRMaj> given, CachedBlocks.BlockFunction work) {
    return blocks
        .pass(batch, given, work)
        .map(sum -> Matrices.scale(batch.count(), sum))
        .orElseGet(() -> new DMatrixRMaj(length, 1));
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return new ClusterEvaluation(this, x);
  }

  @Override
  public Optional<FiniteSum> finiteSum() {
    return Optional.of(this);
  }

  @Override
  public long count() {
    return blocks.count();
  }

  @Override
  public IntFunction<Objective> split(int batches, long seed) {
    return k -> new ClusterSum(blocks, term, new MiniBatch(k, batches, seed));
  }

  /**
   * The work that travels is made by static methods, so that it takes nothing of the driver along.
   */
  private static CachedBlocks.BlockFunction valueAndGradient(Samples.Term term) {
    return (rows, given, backend) -> {
      Evaluation f = term.at(rows, given.get(0), backend);
      return flat(f.gradient(), f.value());
    };
  }

  private static CachedBlocks.BlockFunction hessianProduct(Samples.Term term) {
    return (rows, given, backend) ->
        flat(term.at(rows, given.get(0), backend).hessian().orElseThrow().apply(given.get(1)), 0);
  }

  private static CachedBlocks.BlockFunction gaussNewtonProduct(Samples.Term term) {
    return (rows, given, backend) ->
        flat(
            term.at(rows, given.get(0), backend).gaussNewton().orElseThrow().apply(given.get(1)),
            0);
  }

  private static CachedBlocks.BlockFunction coefficients(Samples.Term term) {
    return (rows, given, backend) ->
        new DMatrixRMaj(
            term
                .at(rows, given.get(0), backend)
                .along(given.get(1))
                .orElseThrow()
                .coefficients()
                .stream()
                .mapToDouble(Double::doubleValue)
                .toArray());
  }

  private static DMatrixRMaj flat(DMatrixRMaj matrix, double last) {
    double[] data = Arrays.copyOf(matrix.data, matrix.getNumElements() + 1);
    data[data.length - 1] = last;
    return DMatrixRMaj.wrap(data.length, 1, data);
  }

  private static final class ClusterEvaluation implements Evaluation {
    private final ClusterSum sum;
    private final DMatrixRMaj x;
    private final int size;
    private @Nullable DMatrixRMaj both;

    ClusterEvaluation(ClusterSum sum, DMatrixRMaj x) {
      this.sum = sum;
      this.x = x;
      this.size = x.getNumElements();
    }

    private DMatrixRMaj both() {
      if (both == null) {
        both = sum.pass(size + 1, List.of(x), valueAndGradient(sum.term));
      }
      return both;
    }

    private DMatrixRMaj shaped(DMatrixRMaj flat) {
      return DMatrixRMaj.wrap(x.numRows, x.numCols, Arrays.copyOf(flat.data, size));
    }

    private Evaluation firstRow() {
      return sum.term.at(sum.blocks.firstRow(), x, new EjmlBackend());
    }

    @Override
    public double value() {
      return both().get(size);
    }

    @Override
    public DMatrixRMaj gradient() {
      return shaped(both());
    }

    @Override
    public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
      return firstRow()
          .hessian()
          .map(offered -> u -> shaped(sum.pass(size + 1, List.of(x, u), hessianProduct(sum.term))));
    }

    @Override
    public Optional<UnaryOperator<DMatrixRMaj>> gaussNewton() {
      return firstRow()
          .gaussNewton()
          .map(
              offered ->
                  u -> shaped(sum.pass(size + 1, List.of(x, u), gaussNewtonProduct(sum.term))));
    }

    @Override
    public Optional<LineModel> along(DMatrixRMaj p) {
      int degree = firstRow().along(p).map(model -> model.coefficients().size()).orElse(0);
      return Optional.of(
          degree > 0
              ? LineModel.polynomial(sum.pass(degree, List.of(x, p), coefficients(sum.term)).data)
              : new BatchedLineModel(sum, x, p));
    }
  }
}
