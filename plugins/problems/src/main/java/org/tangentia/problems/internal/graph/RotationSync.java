package org.tangentia.problems.internal.graph;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.problems.internal.Details;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.problems.internal.LeastSquaresEvaluation;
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

/** f(R) = Σ ‖Rⱼ − RᵢRᵢⱼ‖² over the edges of a pose graph, which is ⟨Y, LY⟩ for L = BᵀB. */
final class RotationSync implements Objective {
  /** The relative gap to the lower bound that counts as certified, as by default for max-cut. */
  private static final double CERTIFIED_GAP = 1e-6;

  private final PoseGraph graph;
  private final Operator incidence;
  private final Backend backend;
  private final Lazy<DMatrixSparseCSC> laplacian;

  /** The symbolic Cholesky factorization of L with full diagonal blocks, if it fits in memory. */
  private final Lazy<Optional<SparseCholesky>> pattern;

  /**
   * The inverse of L with I added at the first vertex of each connected component. That fixes the
   * common rotation of the component, on which the cost does not depend.
   */
  private final Lazy<Optional<UnaryOperator<DMatrixRMaj>>> anchoredInverse;

  RotationSync(PoseGraph graph, Context context) {
    this.graph = graph;
    this.backend = context.backend();
    this.incidence = context.operator(graph.incidence, false);
    this.laplacian =
        new Lazy<>(
            () ->
                SparseMatrices.sorted(
                    CommonOps_DSCC.mult(
                        CommonOps_DSCC.transpose(graph.incidence, null, null),
                        graph.incidence,
                        null)));
    this.pattern =
        new Lazy<>(
            () -> {
              DMatrixRMaj full = new DMatrixRMaj(graph.dimension, graph.dimension);
              full.fill(1);
              Optional<SparseCholesky> found = SparseCholesky.forPattern(plusBlocks(i -> full));
              if (found.isEmpty()) {
                context.note(
                    "rotation-sync: the start, the preconditioner and the certificate need a larger heap (-Xmx)");
              }
              return found;
            });
    this.anchoredInverse =
        new Lazy<>(
            () ->
                pattern
                    .get()
                    .flatMap(cholesky -> cholesky.invert(plusBlocks(this::anchor), 0, backend)));
  }

  /** Returns I for the first vertex of a connected component, and 0 for any other. */
  private DMatrixRMaj anchor(int i) {
    return Matrices.scale(graph.roots[i] == i ? 1 : 0, CommonOps_DDRM.identity(graph.dimension));
  }

  private DMatrixRMaj stack(IntFunction<DMatrixRMaj> blocks) {
    return CommonOps_DDRM.concatRowsMulti(
        IntStream.range(0, graph.roots.length).mapToObj(blocks).toArray(DMatrixRMaj[]::new));
  }

  /** Returns L plus a block diagonal matrix. */
  private DMatrixSparseCSC plusBlocks(IntFunction<DMatrixRMaj> blocks) {
    DMatrixRMaj all = stack(blocks);
    int d = graph.dimension;
    DMatrixSparseTriplet entries =
        new DMatrixSparseTriplet(all.numRows, all.numRows, all.numRows * d);
    for (int k = 0; k < all.numRows * d; k++) {
      entries.addItem(k / d, k / (d * d) * d + k % d, all.data[k]);
    }
    return SparseMatrices.add(laplacian.get(), 1, SparseMatrices.fromTriplets(entries));
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    UnaryOperator<DMatrixRMaj> jacobian = u -> incidence.apply(graph.transposeBlocks(u));
    return new LeastSquaresEvaluation(
        () -> jacobian.apply(x),
        jacobian,
        r -> graph.transposeBlocks(incidence.applyTransposed(r))) {
      /**
       * The dual certificate: if Λᵢ = sym((LY)ᵢYᵢᵀ) and L − Λ ⪰ −εI, then no point has a cost below
       * f − εdn, for n poses in d dimensions.
       */
      @Override
      public Map<String, Object> details() {
        DMatrixRMaj gradient = gradient();
        DMatrixSparseCSC dual =
            plusBlocks(
                i ->
                    Matrices.scale(
                        -0.5,
                        Matrices.sym(
                            backend.multiplyTransposeA(
                                graph.block(gradient, i), graph.block(x, i)))));
        DualCertificate certificate =
            DualCertificate.of(dual, CERTIFIED_GAP * value() / x.numRows, pattern.get(), backend);
        return Details.inOrder(
            "certified",
            certificate.tight(),
            "lowerBound",
            Math.max(0, value() - certificate.shift() * x.numRows),
            "poses",
            graph.roots.length);
      }

      @Override
      public Map<String, DMatrixRMaj> answers() {
        double[][] rows = new double[graph.roots.length][];
        Arrays.setAll(
            rows,
            i ->
                RotationParameters.fromMatrix(
                    backend.multiplyTransposeA(graph.block(x, graph.roots[i]), graph.block(x, i))));
        return Map.of("orientations", graph.ids.label(new DMatrixRMaj(rows)));
      }
    };
  }

  /**
   * The chordal initialization: solves the anchored least-squares problem over all matrices, and
   * projects each block onto the rotations.
   */
  @Override
  public Optional<DMatrixRMaj> start(Problem problem, RandomGenerator random) {
    return anchoredInverse
        .get()
        .map(inverse -> graph.transposeBlocks(inverse.apply(stack(this::anchor))))
        .map(free -> stack(i -> Bases.nearestOrthonormal(graph.block(free, i), true, backend)));
  }

  @Override
  public Optional<Preconditioner> preconditioner(Problem problem) {
    return Optional.of(
        x ->
            u ->
                anchoredInverse
                    .get()
                    .map(
                        inverse ->
                            x.space()
                                .project(
                                    graph.transposeBlocks(inverse.apply(graph.transposeBlocks(u)))))
                    .orElse(u));
  }

  @Override
  public void check(Problem problem) {
    Requirements.minimization(problem);
    Requirements.manifold(
        problem, new Shape(graph.incidence.numCols, graph.dimension), "rotations");
  }
}
