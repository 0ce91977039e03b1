package org.tangentia.problems.internal.eigen;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.problems.internal.Details;
import org.tangentia.problems.internal.ForwardingEvaluation;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.problems.internal.Requirements;
import org.tangentia.problems.internal.matrix.Bases;
import org.tangentia.problems.internal.matrix.SparseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Operator;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Shape;

/**
 * f(X) = tr(XᵀAX) where XᵀBX = I. A minimizer spans the eigenvectors of the least λ with Av = λBv.
 */
final class GeneralizedEigen implements Objective {
  /**
   * The first relative shift. It is tiny, so that the inverse favours the lowest eigenvalues, and
   * positive, so that it also serves a singular A, such as the stiffness matrix of a free body.
   */
  private static final double FIRST_SHIFT = 1e-10;

  /** Below this relative size a shift hardly matters, so it grows fast to save factorizations. */
  private static final double SMALL_SHIFT = 1e-2;

  /** The factor between small shifts, of which four reach {@link #SMALL_SHIFT}. */
  private static final int FAST_GROWTH = 100;

  /** The factor between larger shifts, so that the one that succeeds is near the spectrum. */
  private static final int SLOW_GROWTH = 4;

  /** Beyond this multiple of ‖A‖/‖B‖, A is lost in the rounding of A + sB. */
  private static final double MAX_SHIFT = 1e16;

  private final Context context;
  private final Operator a;
  private final double[] ones;

  GeneralizedEigen(Context context) {
    this.context = context;
    this.a = context.operator(context.get(GeneralizedEigenProvider.MATRIX), true);
    this.ones = new double[context.get(GeneralizedEigenProvider.COUNT)];
    Arrays.fill(ones, 1);
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return at(x, List.of());
  }

  @Override
  public Evaluation at(DMatrixRMaj x, List<DMatrixRMaj> products) {
    Backend backend = context.backend();
    TraceEvaluation trace = new TraceEvaluation(a::apply, ones, x, products);
    // Rayleigh–Ritz: the eigenpairs of XᵀAX separate the eigenvectors within span X.
    Lazy<Backend.Eigen> ritz =
        new Lazy<>(
            () ->
                backend.eigen(
                    Matrices.scale(
                        0.5, Matrices.sym(backend.multiplyTransposeA(x, trace.gradient())))));
    return new ForwardingEvaluation(trace) {
      @Override
      public double smallestTerm() {
        return CommonOps_DDRM.elementMinAbs(ritz.get().values());
      }

      @Override
      public Map<String, Object> details() {
        return Map.of("eigenvalues", Details.list(ritz.get().values()));
      }

      @Override
      public Map<String, DMatrixRMaj> answers() {
        return Map.of(
            "eigenvectors", Bases.normalizeSigns(backend.multiply(x, ritz.get().vectors())));
      }
    };
  }

  /**
   * The shift-and-invert preconditioner (±A − σB)⁻¹B for a σ below the eigenvalues, followed by the
   * projection onto the tangent space.
   */
  @Override
  public Optional<Preconditioner> preconditioner(Problem problem) {
    Lazy<Optional<UnaryOperator<DMatrixRMaj>>> inverse =
        new Lazy<>(() -> shiftedInverse(problem.maximize() ? -1 : 1));
    return Optional.of(
        x ->
            u ->
                inverse
                    .get()
                    .map(k -> x.space().gradient(x.space().metric(k.apply(x.space().metric(u)))))
                    .orElse(u));
  }

  /** Returns (sign · A + sB)⁻¹ for the first of some growing shifts s that makes it definite. */
  private Optional<UnaryOperator<DMatrixRMaj>> shiftedInverse(double sign) {
    DMatrixSparseCSC b = SparseMatrices.nonzeros(context.get(GeneralizedEigenProvider.MASS));
    DMatrixSparseCSC k =
        SparseMatrices.nonzeros(context.get(GeneralizedEigenProvider.MATRIX)).copy();
    CommonOps_DSCC.scale(sign, k, k);
    Optional<SparseCholesky> pattern = SparseCholesky.forPattern(SparseMatrices.add(k, 1, b));
    // An estimate of the largest eigenvalue in magnitude.
    double scale = SparseMatrices.oneNorm(k) / SparseMatrices.oneNorm(b);
    // The shifts are relative to the least ratio of diagonal entries. The largest would be useless
    // where a huge penalty on the diagonal enforces a boundary condition.
    double diagonalScale =
        IntStream.range(0, k.numRows)
            .mapToDouble(i -> Math.abs(k.get(i, i)) / b.get(i, i))
            .filter(ratio -> ratio > 0)
            .min()
            .orElse(scale);
    return pattern.flatMap(
        cholesky ->
            DoubleStream.iterate(
                    FIRST_SHIFT * diagonalScale,
                    shift -> shift > 0 && shift < MAX_SHIFT * scale,
                    shift ->
                        shift * (shift < SMALL_SHIFT * diagonalScale ? FAST_GROWTH : SLOW_GROWTH))
                .mapToObj(
                    shift -> cholesky.invert(SparseMatrices.add(k, shift, b), 0, context.backend()))
                .flatMap(Optional::stream)
                .findFirst());
  }

  @Override
  public void check(Problem problem) {
    Requirements.manifold(
        problem,
        new Shape(context.get(GeneralizedEigenProvider.MATRIX).getNumRows(), ones.length),
        "generalized-grassmann",
        "generalized-stiefel");
  }
}
