package org.tangentia.problems.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Data;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Samples;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/** f(X) = Σ ‖off(XᵀCₖX)‖² for symmetric Cₖ and an orthogonal X, where off drops the diagonal. */
final class JointDiagonalization implements Objective {
  private final DMatrixRMaj rows;
  private final int n;
  private final Backend backend;
  private final Lazy<Objective> sum;

  JointDiagonalization(DMatrixRMaj rows, Backend backend) {
    this.rows = rows;
    this.n = SymmetricStack.order(rows.numCols);
    this.backend = backend;
    this.sum = new Lazy<>(() -> Samples.of(rows, backend).sum(Term::new));
  }

  private static DMatrixRMaj matrix(DMatrixRMaj rows, int k) {
    return Matrices.sym(Forms.square(rows, k, SymmetricStack.order(rows.numCols)));
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return new Explained(sum.get().at(x)) {
      @Override
      public Map<String, Object> details() {
        return Map.of("offDiagonalShare", value() == 0 ? 0 : value() / Matrices.dot(rows, rows));
      }

      @Override
      public Map<String, DMatrixRMaj> answers() {
        double[][] diagonals = new double[rows.numRows][];
        Arrays.setAll(
            diagonals, k -> TraceEvaluation.columnDots(x, backend.multiply(matrix(rows, k), x)));
        return Map.of("diagonals", new DMatrixRMaj(diagonals));
      }
    };
  }

  /** The eigenvectors of a random combination, which are the answer where the matrices commute. */
  @Override
  public Optional<DMatrixRMaj> start(Problem problem, RandomGenerator random) {
    DMatrixRMaj combination =
        backend.multiply(Matrices.gaussian(new Shape(1, rows.numRows), random), rows);
    DMatrixRMaj vectors = backend.eigen(matrix(combination, 0)).vectors();
    double[] signs = new double[n];
    Arrays.setAll(signs, j -> j == 0 ? backend.determinant(vectors).sign() : 1);
    return Optional.of(Matrices.scaleColumns(vectors, signs));
  }

  @Override
  public void check(Problem problem) {
    Wiring.requireMinimum(problem);
    Wiring.require(problem, new Shape(n, n), "rotations", "stiefel");
  }

  /** With E = off(XᵀCX): ∇ = 4CXE, and ∇²[U] = 4CUE + 8CX off(sym(UᵀCX)). */
  private static final class Term implements Evaluation {
    private record Part(DMatrixRMaj c, DMatrixRMaj cx, DMatrixRMaj off) {}

    private final Backend backend;
    private final Lazy<List<Part>> parts;

    Term(DMatrixRMaj rows, DMatrixRMaj x, Backend backend) {
      this.backend = backend;
      this.parts =
          new Lazy<>(
              () ->
                  IntStream.range(0, rows.numRows)
                      .mapToObj(k -> part(matrix(rows, k), x))
                      .toList());
    }

    private Part part(DMatrixRMaj c, DMatrixRMaj x) {
      DMatrixRMaj cx = backend.multiply(c, x);
      return new Part(c, cx, off(x, cx));
    }

    private DMatrixRMaj off(DMatrixRMaj u, DMatrixRMaj cx) {
      DMatrixRMaj e = Matrices.sym(backend.multiplyTransposeA(u, cx));
      IntStream.range(0, e.numRows).forEach(i -> e.set(i, i, 0));
      return e;
    }

    private DMatrixRMaj fourTimesTheSum(Function<Part, DMatrixRMaj> term) {
      return Matrices.scale(
          4, parts.get().stream().map(term).reduce((a, b) -> Matrices.add(a, 1, b)).orElseThrow());
    }

    @Override
    public double value() {
      return parts.get().stream().mapToDouble(part -> Matrices.dot(part.off, part.off)).sum();
    }

    @Override
    public DMatrixRMaj gradient() {
      return fourTimesTheSum(part -> backend.multiply(part.cx, part.off));
    }

    @Override
    public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
      return Optional.of(
          u ->
              fourTimesTheSum(
                  part ->
                      backend.multiplyAdd(
                          2,
                          part.cx,
                          off(u, part.cx),
                          backend.multiply(part.c, backend.multiply(u, part.off)))));
    }
  }

  /** Provides {@code joint-diagonalization}. */
  public static final class Factory extends ObjectiveProvider {
    private static final Setting<Data> MATRICES =
        Setting.data(
            "matrices",
            "symmetric matrices: a k x n x n array, a list of files, or a row of n * n entries each");

    public Factory() {
      super(
          "joint-diagonalization",
          "The orthogonal X that makes every X'CX most nearly diagonal",
          Map.of("diagonals", "a row per matrix: the diagonal of X'CX"),
          MATRICES);
    }

    @Override
    public Map<String, Object> suggestions(Settings settings) {
      int n = SymmetricStack.order(SymmetricStack.rows(settings, MATRICES).numCols);
      return Map.of(
          "manifold.type",
          "rotations",
          "manifold.size",
          n,
          "manifold.rows",
          n,
          "manifold.columns",
          n);
    }

    @Override
    public Objective create(Context context) {
      return new JointDiagonalization(SymmetricStack.rows(context, MATRICES), context.backend());
    }
  }
}
