package org.tangentia.internal.secondorder;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.internal.config.MatrixValues;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.linalg.TangentBasis;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Residuals;

/**
 * The covariance s²(JᵀJ)⁻¹ of the entries of a point that minimizes a sum of squares, where s² is
 * ‖r‖² over the degrees of freedom. It is formed in a basis of the tangent space, with the columns
 * of J scaled to length 1. Where J is rank-deficient, the inverse is the pseudo-inverse in that
 * scaling.
 *
 * @param root a matrix W with a row for each entry, for which the covariance is WWᵀ
 * @param undetermined the entries that can change without changing the residuals
 */
public record Covariance(DMatrixRMaj root, BitSet undetermined) {
  /** Up to so many unknowns, the inverse takes about a second. */
  public static final int MOST_UNKNOWNS = 1000;

  /**
   * Up to so many operations, J is decomposed by an SVD, which loses half as many digits as JᵀJ.
   */
  private static final double MOST_SVD_WORK = 2e8;

  /** A Jacobian that the objective does not give is formed up to so many entries, or 160 MB. */
  private static final double MOST_ENTRIES = 2e7;

  /** A singular value under this share of the largest is rounding error, for an exact J. */
  private static final double RANK_TOLERANCE = 1e-13;

  /** The same for a J from finite differences, or for one that is known only through JᵀJ. */
  private static final double COARSE_RANK_TOLERANCE = 3e-7;

  /** An entry with more than this share in the null space of J is not determined. */
  private static final double NULL_SHARE = 1e-6;

  /** For the scaled J: a matrix W with WWᵀ = (JᵀJ)⁺, and an orthonormal basis of the null space. */
  private record Inverse(DMatrixRMaj root, DMatrixRMaj nullSpace, DMatrixRMaj scales) {}

  /** Whether a problem is a sum of squares that is small enough. */
  public static boolean suits(Problem problem, DMatrixRMaj x) {
    return !problem.maximize()
        && problem.constraints().isEmpty()
        && problem.manifold().dimension() > 0
        && problem.manifold().dimension() <= MOST_UNKNOWNS
        && problem.objective().at(x).residuals().isPresent()
        && TangentBasis.of(problem.manifold().at(x)).isPresent();
  }

  /**
   * Returns the covariance for a problem that {@link #suits}. There is none without more residuals
   * than unknowns, or if the Jacobian is not finite.
   */
  public static Optional<Covariance> at(CachedIterate x) {
    Residuals residuals = x.evaluation().residuals().orElseThrow();
    TangentBasis basis = TangentBasis.of(x.space()).orElseThrow();
    int count = residuals.values().getNumElements();
    if (count <= basis.size()) {
      return Optional.empty();
    }
    Inverse inverse;
    try {
      inverse = invert(x, residuals, basis);
    } catch (NumericalException notFinite) {
      return Optional.empty();
    }
    double deviation = Matrices.norm(residuals.values()) / Math.sqrt(count - inverse.root.numCols);
    DMatrixRMaj free = inEntries(basis, inverse.nullSpace, inverse.scales.data);
    DMatrixRMaj all = inEntries(basis, CommonOps_DDRM.identity(basis.size()), inverse.scales.data);
    BitSet undetermined = new BitSet();
    for (int i = 0; i < all.numRows && free.numCols > 0; i++) {
      undetermined.set(i, rowNorm(free, i) > NULL_SHARE * rowNorm(all, i));
    }
    return Optional.of(
        new Covariance(
            Matrices.scale(deviation, inEntries(basis, inverse.root, inverse.scales.data)),
            undetermined));
  }

  private static Inverse invert(CachedIterate x, Residuals residuals, TangentBasis basis) {
    Backend backend = x.evaluator().components().backend();
    double entries = (double) residuals.values().getNumElements() * basis.size();
    if (entries * basis.size() <= MOST_SVD_WORK) {
      DMatrixRMaj jacobian = MatrixValues.dense(basis.jacobian(residuals));
      double[] scales =
          scales(basis, j -> Matrices.norm(CommonOps_DDRM.extractColumn(jacobian, j, null)));
      CommonOps_DDRM.divideCols(jacobian, scales);
      Backend.Svd svd = backend.svd(jacobian);
      boolean estimated = x.evaluation().gradientError().isPresent();
      return split(
          svd.v(), svd.values().data, estimated ? COARSE_RANK_TOLERANCE : RANK_TOLERANCE, scales);
    }
    DMatrixRMaj gram = gram(x, residuals, basis, entries);
    double[] scales = scales(basis, j -> Math.sqrt(gram.get(j, j)));
    CommonOps_DDRM.divideRows(scales, gram);
    CommonOps_DDRM.divideCols(gram, scales);
    // Cholesky's method is ten times faster, and serves unless the inverse shows a rank near the
    // tolerance.
    Optional<DMatrixRMaj> root =
        backend
            .cholesky(Matrices.sym(gram))
            .map(backend::invertUpper)
            .filter(w -> Matrices.norm(w) * COARSE_RANK_TOLERANCE * Math.sqrt(basis.size()) < 1);
    if (root.isPresent()) {
      return new Inverse(root.get(), new DMatrixRMaj(basis.size(), 0), new DMatrixRMaj(scales));
    }
    Backend.Eigen eigen = backend.eigen(Matrices.sym(gram));
    double[] values =
        Arrays.stream(eigen.values().data).map(value -> Math.sqrt(Math.max(0, value))).toArray();
    return split(eigen.vectors(), values, COARSE_RANK_TOLERANCE, scales);
  }

  private static DMatrixRMaj gram(
      CachedIterate x, Residuals residuals, TangentBasis basis, double entries) {
    Optional<UnaryOperator<DMatrixRMaj>> product = x.evaluation().gaussNewton();
    if (entries > MOST_ENTRIES && product.isPresent() && residuals.jacobian().isEmpty()) {
      DMatrixRMaj gram = new DMatrixRMaj(basis.size(), basis.size());
      for (int j = 0; j < basis.size(); j++) {
        CommonOps_DDRM.insert(basis.slopes(product.get().apply(basis.vector(j))), gram, 0, j);
      }
      return Matrices.scale(0.5, gram);
    }
    DMatrix jacobian = basis.jacobian(residuals);
    return jacobian instanceof DMatrixSparseCSC sparse
        ? MatrixValues.dense(
            CommonOps_DSCC.mult(CommonOps_DSCC.transpose(sparse, null, null), sparse, null))
        : x.evaluator().components().backend().gram((DMatrixRMaj) jacobian);
  }

  private static double[] scales(TangentBasis basis, IntToDoubleFunction columnNorm) {
    return IntStream.range(0, basis.size())
        .mapToDouble(columnNorm)
        .map(norm -> norm > 0 ? norm : 1)
        .toArray();
  }

  /** Divides the right singular vectors into those of the range and those of the null space. */
  private static Inverse split(
      DMatrixRMaj vectors, double[] values, double tolerance, double[] scales) {
    double least = tolerance * Arrays.stream(values).max().orElseThrow();
    int[] rows = IntStream.range(0, vectors.numRows).toArray();
    int[] range = Arrays.stream(rows).filter(k -> values[k] > least).toArray();
    int[] rest = Arrays.stream(rows).filter(k -> !(values[k] > least)).toArray();
    return new Inverse(
        Matrices.scaleColumns(
            CommonOps_DDRM.extract(vectors, rows, rows.length, range, range.length, null),
            Arrays.stream(range).mapToDouble(k -> 1 / values[k]).toArray()),
        CommonOps_DDRM.extract(vectors, rows, rows.length, rest, rest.length, null),
        new DMatrixRMaj(scales));
  }

  /** Takes each column from scaled coordinates to the entries of the point. */
  private static DMatrixRMaj inEntries(TangentBasis basis, DMatrixRMaj columns, double[] scales) {
    DMatrixRMaj unscaled = columns.copy();
    CommonOps_DDRM.divideRows(scales, unscaled);
    return CommonOps_DSCC.mult(basis.matrix(), unscaled, null);
  }

  private static double rowNorm(DMatrixRMaj a, int i) {
    return Matrices.norm(
        DMatrixRMaj.wrap(
            1, a.numCols, Arrays.copyOfRange(a.data, i * a.numCols, (i + 1) * a.numCols)));
  }

  /** The rank of the Jacobian. */
  public int rank() {
    return root.numCols;
  }

  /** The standard error of each entry. It is infinite for an entry that is not determined. */
  public List<Double> standardErrors() {
    return IntStream.range(0, root.numRows)
        .mapToObj(i -> undetermined.get(i) ? Double.POSITIVE_INFINITY : rowNorm(root, i))
        .toList();
  }

  public DMatrixRMaj matrix(Backend backend) {
    return backend.gram(CommonOps_DDRM.transpose(root, null));
  }
}
