package org.tangentia.benchmarks;

import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.Optimizer;
import org.tangentia.OptimizerBuilder;
import org.tangentia.run.Result;
import org.tangentia.run.Status;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * Nonnegative least squares beside SciPy, a million bounds, and the growth of total variation on a
 * sphere.
 */
public final class ConstraintsAndKinks {
  /**
   * Writes a sparse problem, and prints the cost and the seconds of L-BFGS-B under two tolerances.
   */
  private static final String SCIPY =
      """
      import json, sys, time, numpy as np, scipy.optimize, scipy.sparse
      folder, seed = sys.argv[1], int(sys.argv[2])
      m, n, k, random = 150_000, 100_000, 8, np.random.default_rng(seed)
      A = scipy.sparse.csr_matrix((random.uniform(size=n * k), (random.integers(m, size=n * k), np.repeat(np.arange(n), k))), shape=(m, n))
      b = A @ np.maximum(0, random.normal(size=n)) + 0.1 * random.normal(size=m)
      scipy.sparse.save_npz(folder + "/A.npz", A)
      np.save(folder + "/b.npy", b)
      At, found = A.T.tocsr(), {}
      def cost(x):
          r = A @ x - b
          return r @ r / 2, At @ r
      for name, options in (("default", {}), ("tight", dict(ftol=1e-15, gtol=0))):
          begin = time.perf_counter()
          end = scipy.optimize.minimize(cost, np.zeros(n), jac=True, method="L-BFGS-B", bounds=scipy.optimize.Bounds(0, np.inf), options=options)
          found[name] = dict(cost=end.fun, seconds=time.perf_counter() - begin)
      print(json.dumps(found))
      """;

  private static final int ROUNDS = 3;

  private ConstraintsAndKinks() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    nonnegativeLeastSquares();
    totalVariation();
    Result result =
        formula(
                "norm(X - c)^2 + norm(X(2:end) - X(1:end-1))^2",
                Map.of("type", "euclidean", "size", 1_000_000))
            .set("objective.data.c", Matrices.gaussian(new Shape(1_000_000, 1), new Random(1)))
            .set("constraints", List.of("X >= 0", "X <= 1"))
            .build()
            .solve();
    System.out.printf(
        Locale.ROOT, "a million variables in a box: %.1f s%n", converged(result).seconds());
  }

  private static OptimizerBuilder formula(String cost, Map<String, Object> manifold) {
    return Optimizer.builder()
        .notes(note -> {})
        .set("manifold", manifold)
        .set("objective", Map.of("type", "formula", "cost", cost));
  }

  private static Result converged(Result result) {
    if (result.status() != Status.CONVERGED) {
      throw new IllegalStateException(result + ". " + result.message());
    }
    return result;
  }

  /**
   * Our run ends as soon as it has the cost that SciPy has reached. Each round has other data.
   * SciPy gets one thread, with which it is faster than with two.
   */
  private static void nonnegativeLeastSquares() throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("tangentia");
    Map<String, Samples> ratios = new TreeMap<>();
    for (int seed = 1; seed <= ROUNDS; seed++) {
      Config theirs =
          Programs.run(Map.of("OPENBLAS_NUM_THREADS", "1"), "python3", "-c", SCIPY, folder, seed)
              .json();
      Optimizer ours =
          formula("norm(A * X - b)^2 / 2", Map.of("type", "euclidean", "size", 100_000))
              .set(
                  "objective.data",
                  Map.of("A", folder.resolve("A.npz"), "b", folder.resolve("b.npy")))
              .set("constraints", "X >= 0")
              .set("start", new DMatrixRMaj(100_000, 1))
              .build();
      for (String tolerance : List.of("default", "tight")) {
        double goal = theirs.getDouble(tolerance + ".cost") * (1 + 1e-13);
        Result result = ours.newRun().stopWhen(progress -> progress.cost() <= goal).solve();
        if (!(result.cost() <= goal)) {
          throw new IllegalStateException(result + " has not reached " + goal);
        }
        ratios
            .computeIfAbsent(tolerance, first -> new Samples())
            .add(theirs.getDouble(tolerance + ".seconds") / result.seconds());
      }
    }
    Programs.delete(folder);
    ratios.forEach(
        (tolerance, ratio) ->
            System.out.println(
                "L-BFGS-B with " + tolerance + " tolerances / ours: " + ratio.summary()));
  }

  /** The signal has 20 pieces, each a random point of the sphere with noise. */
  private static double denoise(int points, int seed) {
    Random random = new Random(seed);
    DMatrixRMaj pieces = Matrices.gaussian(new Shape(20, 3), random);
    DMatrixRMaj signal = new DMatrixRMaj(points, 3);
    for (int i = 0; i < points; i++) {
      DMatrixRMaj piece = CommonOps_DDRM.extractRow(pieces, i * 20 / points, null);
      DMatrixRMaj noisy =
          Matrices.combine(
              1 / Matrices.norm(piece), piece, 0.2, Matrices.gaussian(new Shape(1, 3), random));
      CommonOps_DDRM.insert(Matrices.scale(1 / Matrices.norm(noisy), noisy), signal, i, 0);
    }
    return converged(
            formula(
                    "norm(X - S)^2 / 2 + sum(vecnorm(X(2:end, :) - X(1:end-1, :), 2, 2))",
                    Map.of("type", "oblique", "rows", points, "columns", 3, "unit", "rows"))
                .set("objective.data.S", signal)
                .build()
                .solve())
        .seconds();
  }

  private static void totalVariation() {
    denoise(1000, 0);
    Samples seconds = new Samples();
    Samples growth = new Samples();
    for (int seed = 1; seed <= ROUNDS; seed++) {
      double large = denoise(10_000, seed);
      seconds.add(large);
      growth.add(large / denoise(1000, seed));
    }
    System.out.println("total variation of 10,000 points, seconds: " + seconds.summary());
    System.out.println("the same / 1,000 points: " + growth.summary());
  }
}
