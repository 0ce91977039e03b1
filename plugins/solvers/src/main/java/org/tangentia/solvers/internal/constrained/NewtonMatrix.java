package org.tangentia.solvers.internal.constrained;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.solvers.internal.ScaledBasis;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;

/**
 * The matrix W + JᵀΣJ of the interior-point method in a basis, dense or sparse, where W is the
 * Hessian of the Lagrangian and Σ is diagonal. A sparse one leaves out a few dense rows of J, and
 * is then a preconditioner only.
 */
final class NewtonMatrix {
  /** Up to this dimension a dense matrix is as fast as a sparse one. */
  private static final int FEW_DIMENSIONS = 50;

  /** Up to this dimension, a Hessian that is not sparse is formed from a product for each. */
  private static final int MOST_PRODUCTS = 500;

  /** Up to this dimension, a matrix that the rows of J fill is factored as a dense one. */
  private static final int MOST_DENSE_DIMENSIONS = 3000;

  /** A dense Jacobian may have so many entries, which take 160 MB. */
  private static final double MOST_DENSE_ENTRIES = 2e7;

  /** A row with more entries would fill a sparse matrix. */
  private static final int LONG_ROW = 200;

  /** Each row that is left out costs about one more step of conjugate gradients. */
  private static final int MOST_LONG_ROWS = 50;

  /**
   * Each diagonal entry grows by this share, some ε, so that a semidefinite matrix has a factor.
   */
  private static final double ROUNDING = 1e-15;

  /** What the matrices of one run mostly have in common. Any run may replace it. */
  static final class Patterns {
    private record Ordering(DMatrixSparseCSC pattern, Optional<SparseCholesky> cholesky) {}

    private record Coloring(List<DMatrixSparseCSC> sources, ColoredPattern pattern) {}

    private final AtomicReference<@Nullable Coloring> coloring = new AtomicReference<>();
    private final AtomicReference<@Nullable Ordering> ordering = new AtomicReference<>();

    private ColoredPattern ofHessian(
        ScaledBasis basis, DMatrixSparseCSC ofCost, DMatrixSparseCSC curvedRows) {
      List<DMatrixSparseCSC> sources = List.of(basis.matrix, ofCost, curvedRows);
      Coloring last = coloring.get();
      Coloring now =
          last != null
                  && IntStream.range(0, sources.size())
                      .allMatch(k -> haveOnePattern(last.sources.get(k), sources.get(k)))
              ? last
              : new Coloring(sources, new ColoredPattern(pattern(basis, ofCost, curvedRows)));
      coloring.set(now);
      return now.pattern;
    }

    private static boolean haveOnePattern(DMatrixSparseCSC a, DMatrixSparseCSC b) {
      return Arrays.equals(a.col_idx, 0, a.numCols + 1, b.col_idx, 0, b.numCols + 1)
          && Arrays.equals(a.nz_rows, 0, a.nz_length, b.nz_rows, 0, b.nz_length);
    }

    private Optional<SparseCholesky> cholesky(DMatrixSparseCSC matrix) {
      Ordering last = ordering.get();
      Ordering now =
          last != null && haveOnePattern(last.pattern, matrix)
              ? last
              : new Ordering(matrix, SparseCholesky.forPattern(matrix));
      ordering.set(now);
      return now.cholesky;
    }
  }

  /** Whether no row was left out. */
  final boolean isExact;

  private final ScaledBasis basis;
  private final DoubleFunction<Optional<UnaryOperator<DMatrixRMaj>>> inverses;

  private NewtonMatrix(
      ScaledBasis basis,
      boolean isExact,
      DoubleFunction<Optional<UnaryOperator<DMatrixRMaj>>> inverses) {
    this.basis = basis;
    this.isExact = isExact;
    this.inverses = inverses;
  }

  /**
   * Forms the matrix, unless it is too large.
   *
   * @param costPattern where the Hessian of the cost has entries, if it is exact and sparse
   */
  static Optional<NewtonMatrix> of(
      ScaledBasis basis,
      UnaryOperator<DMatrixRMaj> curvature,
      Supplier<Optional<DMatrixSparseCSC>> costPattern,
      ConstraintValues c,
      double[] stiffness,
      Patterns patterns,
      Backend backend) {
    int n = basis.size();
    Optional<DMatrixSparseCSC> pattern = n <= FEW_DIMENSIONS ? Optional.empty() : costPattern.get();
    if (pattern.isEmpty() && n > MOST_PRODUCTS) {
      return Optional.empty();
    }
    DMatrixSparseCSC rows = basis.slopes(c.gradients());
    CommonOps_DSCC.multColumns(rows, Arrays.stream(stiffness).map(Math::sqrt).toArray(), 0);
    IntPredicate isLong = i -> length(rows, i) > LONG_ROW;
    BitSet isCurved = new BitSet();
    c.blocks.forEach(
        block -> isCurved.set(block.first(), block.end(), !block.constraint().isLinear()));
    boolean isHessianDense =
        IntStream.range(0, c.size())
            .anyMatch(i -> isCurved.get(i) && length(rows, i) > Math.min(LONG_ROW, n / 2));
    if (pattern.isEmpty() || (isHessianDense && n <= MOST_PRODUCTS)) {
      return Optional.of(dense(basis, basis.matrixOf(curvature), rows, backend));
    }
    DMatrixSparseCSC hessian =
        patterns
            .ofHessian(basis, pattern.get(), columns(rows, i -> isCurved.get(i) && !isLong.test(i)))
            .matrixOf(y -> basis.slopes(curvature.apply(basis.vector(y))));
    long longRows = IntStream.range(0, c.size()).filter(isLong).count();
    double work = IntStream.range(0, c.size()).mapToDouble(i -> Math.pow(length(rows, i), 2)).sum();
    if (!isHessianDense
        && work >= (double) n * n
        && n <= (longRows > MOST_LONG_ROWS ? MOST_DENSE_DIMENSIONS : MOST_PRODUCTS)) {
      return Optional.of(
          dense(
              basis,
              Matrices.sym(DConvertMatrixStruct.convert(hessian, (DMatrixRMaj) null)),
              rows,
              backend));
    }
    DMatrixSparseCSC matrix =
        sum(
            sum(hessian, 0.5, CommonOps_DSCC.transpose(hessian, null, null), 0.5),
            1,
            gram(columns(rows, isLong.negate())),
            1);
    for (int j = 0; j < n; j++) {
      matrix.nz_values[matrix.nz_index(j, j)] *= 1 + ROUNDING;
    }
    return patterns
        .cholesky(matrix)
        .map(
            cholesky ->
                new NewtonMatrix(
                    basis, longRows == 0, shift -> cholesky.invert(matrix, shift, backend)));
  }

  private static NewtonMatrix dense(
      ScaledBasis basis, DMatrixRMaj hessian, DMatrixSparseCSC rows, Backend backend) {
    int n = basis.size();
    DMatrixSparseCSC longRows = columns(rows, i -> length(rows, i) > n / 10);
    boolean multipliesDensely =
        longRows.numCols > 0 && (double) longRows.numCols * n <= MOST_DENSE_ENTRIES;
    DMatrixRMaj matrix =
        Matrices.add(
            hessian,
            1,
            DConvertMatrixStruct.convert(
                gram(multipliesDensely ? columns(rows, i -> length(rows, i) <= n / 10) : rows),
                (DMatrixRMaj) null));
    if (multipliesDensely) {
      CommonOps_DDRM.addEquals(
          matrix,
          backend.gram(
              DConvertMatrixStruct.convert(
                  CommonOps_DSCC.transpose(longRows, null, null), (DMatrixRMaj) null)));
    }
    for (int j = 0; j < n; j++) {
      matrix.data[j * n + j] *= 1 + ROUNDING;
    }
    return new NewtonMatrix(
        basis,
        true,
        shift ->
            backend
                .cholesky(Matrices.add(matrix, shift, CommonOps_DDRM.identity(n)))
                .map(
                    factor ->
                        b -> backend.solveUpper(factor, backend.solveUpperTransposed(factor, b))));
  }

  /**
   * The Hessian joins two vectors of the basis if the cost or a curved row joins their entries, or
   * if they share an entry, through which the manifold's curvature joins them.
   */
  private static DMatrixSparseCSC pattern(
      ScaledBasis basis, DMatrixSparseCSC ofCost, DMatrixSparseCSC curvedRows) {
    DMatrixSparseCSC ofEntries =
        sum(
            sum(ofCost, 1, CommonOps_DSCC.transpose(ofCost, null, null), 1),
            1,
            CommonOps_DSCC.identity(ofCost.numRows),
            1);
    return sum(
        basis.slopes(CommonOps_DSCC.mult(ofEntries, basis.matrix, null)), 1, gram(curvedRows), 1);
  }

  /** Like EJML's product, its sum stores an entry also where the terms cancel. */
  private static DMatrixSparseCSC sum(
      DMatrixSparseCSC a, double alpha, DMatrixSparseCSC b, double beta) {
    return CommonOps_DSCC.add(alpha, a, beta, b, null, null, null);
  }

  private static DMatrixSparseCSC gram(DMatrixSparseCSC columns) {
    return CommonOps_DSCC.mult(columns, CommonOps_DSCC.transpose(columns, null, null), null);
  }

  private static int length(DMatrixSparseCSC a, int column) {
    return a.col_idx[column + 1] - a.col_idx[column];
  }

  private static DMatrixSparseCSC columns(DMatrixSparseCSC a, IntPredicate isKept) {
    int[] kept = IntStream.range(0, a.numCols).filter(isKept).toArray();
    DMatrixSparseCSC chosen =
        new DMatrixSparseCSC(
            a.numRows, kept.length, Arrays.stream(kept).map(j -> length(a, j)).sum());
    for (int k = 0; k < kept.length; k++) {
      int length = length(a, kept[k]);
      System.arraycopy(a.nz_rows, a.col_idx[kept[k]], chosen.nz_rows, chosen.nz_length, length);
      System.arraycopy(a.nz_values, a.col_idx[kept[k]], chosen.nz_values, chosen.nz_length, length);
      chosen.nz_length += length;
      chosen.col_idx[k + 1] = chosen.nz_length;
    }
    chosen.indicesSorted = false;
    return chosen;
  }

  /**
   * Returns the map from a Euclidean gradient to the tangent that the inverse gives, after a shift
   * of the diagonal. There is none if the matrix is then not positive definite.
   */
  Optional<UnaryOperator<DMatrixRMaj>> inverse(double shift) {
    try {
      return inverses
          .apply(shift)
          .map(inverse -> gradient -> basis.vector(inverse.apply(basis.slopes(gradient))));
    } catch (NumericalException overflow) {
      return Optional.empty();
    }
  }
}
