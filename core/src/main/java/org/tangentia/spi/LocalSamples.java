package org.tangentia.spi;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.linalg.Backend;
import org.tangentia.linalg.Matrices;

/**
 * The samples behind {@link Samples#of}. The blocks depend on the data's size, not on the cores.
 */
final class LocalSamples implements Samples {
  private static final int BLOCK_ENTRIES = 1 << 14;
  private static final int MOST_BLOCKS = 64;

  private final List<DMatrixRMaj> blocks = new ArrayList<>();
  private final int count;
  private final Backend backend;

  LocalSamples(DMatrixRMaj rows, Backend backend) {
    this.count = rows.numRows;
    this.backend = backend;
    long parts =
        Math.min(
            Math.min(count, MOST_BLOCKS),
            Integer.highestOneBit(2 * (rows.getNumElements() / BLOCK_ENTRIES) + 1));
    for (int i = 0; i < parts; i++) {
      blocks.add(
          CommonOps_DDRM.extract(
              rows,
              (int) ((long) i * count / parts),
              (int) ((i + 1L) * count / parts),
              0,
              rows.numCols));
    }
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public int width() {
    return blocks.get(0).numCols;
  }

  @Override
  public DMatrixRMaj total(Summary summary) {
    return Sum.of(blocks, block -> summary.of(block, backend));
  }

  @Override
  public Objective sum(Term term) {
    return x -> new Sum(blocks.stream().map(block -> term.at(block, x, backend)).toList());
  }

  private record Sum(List<Evaluation> parts) implements Evaluation {
    static <T, R> List<R> each(List<T> parts, Function<T, R> work) {
      return parts.parallelStream().map(work).toList();
    }

    static <T> DMatrixRMaj of(List<T> parts, Function<T, DMatrixRMaj> work) {
      return each(parts, work).stream().reduce((a, b) -> Matrices.add(a, 1, b)).orElseThrow();
    }

    static <T> double numbers(List<T> parts, Function<T, Double> work) {
      return each(parts, work).stream().mapToDouble(Double::doubleValue).sum();
    }

    private <T> Optional<List<T>> all(Function<Evaluation, Optional<T>> ability) {
      List<Optional<T>> all = new ArrayList<>(List.of(ability.apply(parts.get(0))));
      // Asking one part first spares the threads where the term lacks the ability.
      if (all.get(0).isPresent()) {
        all.addAll(each(parts.subList(1, parts.size()), ability));
      }
      return all.stream().allMatch(Optional::isPresent)
          ? Optional.of(all.stream().flatMap(Optional::stream).toList())
          : Optional.empty();
    }

    @Override
    public double value() {
      return numbers(parts, Evaluation::value);
    }

    @Override
    public DMatrixRMaj gradient() {
      return of(parts, Evaluation::gradient);
    }

    @Override
    public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
      return all(Evaluation::hessian)
          .map(products -> u -> of(products, product -> product.apply(u)));
    }

    @Override
    public Optional<LineModel> along(DMatrixRMaj p) {
      return all(part -> part.along(p))
          .map(models -> alpha -> numbers(models, model -> model.change(alpha)));
    }
  }
}
