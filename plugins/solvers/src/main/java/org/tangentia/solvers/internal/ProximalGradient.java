package org.tangentia.solvers.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.tangentia.spi.Context;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;
import org.tangentia.spi.TangentSpace;

/** Minimizes f + λ‖X‖₁ on a submanifold by proximal steps, whose length t adapts. */
record ProximalGradient(double lambda) implements Solver {
  private static final String LENGTH = "length";
  private static final int MAX_REJECTIONS = 60;

  /** An entry of this size, relative to the point, is what a retraction has made of a zero. */
  private static final double DUST = 1e-14;

  private double length(Iterate x, Memory memory) {
    return memory
        .numbers()
        .computeIfAbsent(
            LENGTH,
            first ->
                1
                    / Math.max(
                        Tools.curvature(x, new Random(1)),
                        Math.max(Double.MIN_NORMAL, lambda / Tools.size(x.space()))));
  }

  private double penalty(DMatrixRMaj x) {
    return lambda * CommonOps_DDRM.elementSumAbs(x);
  }

  @Override
  public Optional<Assessment> assess(Iterate x, Memory memory) {
    DMatrixRMaj point = x.space().point();
    ProximalStep prox = new ProximalStep(x, lambda, length(x, memory));
    DMatrixRMaj xi = prox.subgradient();
    DMatrixRMaj end = prox.end();
    // ξ is a subgradient at X itself if X has the signs and zeros of X + V.
    boolean settled =
        lambda == 0
            || IntStream.range(0, end.data.length)
                .allMatch(
                    i ->
                        Math.signum(point.get(i)) == Math.signum(end.get(i))
                            || Math.abs(point.get(i)) <= DUST * Tools.size(x.space()));
    DMatrixRMaj tilt = Matrices.scale(x.problem().maximize() ? -1 : 1, xi);
    Objective f = x.problem().objective();
    Objective tilted = y -> tilted(y.equals(point) ? x.evaluation() : f.at(y), y, tilt);
    return Optional.of(
        new Assessment(
            x.cost() + penalty(point),
            Optional.of(x.with(tilted)),
            settled,
            Map.of("nonzeros", Arrays.stream(point.data).filter(entry -> entry != 0).count())));
  }

  private static Evaluation tilted(Evaluation f, DMatrixRMaj y, DMatrixRMaj tilt) {
    return new Evaluation() {
      @Override
      public double value() {
        return f.value() + Matrices.dot(tilt, y);
      }

      @Override
      public DMatrixRMaj gradient() {
        return Matrices.add(f.gradient(), 1, tilt);
      }
    };
  }

  @Override
  public Optional<Iterate> step(Iterate x, Memory memory) {
    double before = x.cost() + penalty(x.space().point());
    double noise = Tools.NOISE * (Math.abs(x.cost()) + penalty(x.space().point()));
    double t = length(x, memory);
    for (int k = 0; k < MAX_REJECTIONS; k++, t /= 2) {
      ProximalStep prox = new ProximalStep(x, lambda, t);
      DMatrixRMaj v = prox.step();
      DMatrixRMaj end = prox.end();
      double dust = DUST * Tools.size(x.space());
      Optional<Iterate> y =
          x.retract(v)
              .map(moved -> moved.space().point())
              .map(
                  p ->
                      x.at(
                          Tools.map(
                              p,
                              i ->
                                  end.data[i] == 0 && Math.abs(p.data[i]) <= dust
                                      ? 0
                                      : p.data[i])));
      double change = Tools.cost(y) + y.map(p -> penalty(p.space().point())).orElse(0.0) - before;
      double promised = Matrices.dot(v, v) / t;
      // Below the rounding of the cost, a step must shorten the next one.
      if (promised > noise
          ? change <= -0.25 * promised
          : change <= noise
              && Matrices.norm(new ProximalStep(y.orElseThrow(), lambda, t).step())
                  < Matrices.norm(v)) {
        memory.numbers().put(LENGTH, promised > noise && change <= -0.6 * promised ? 1.5 * t : t);
        return y;
      }
    }
    return Optional.empty();
  }

  @Override
  public void check(Problem problem) {
    Manifold manifold = problem.manifold();
    TangentSpace space = manifold.at(manifold.randomPoint(new Random(1)));
    DMatrixRMaj u = Tools.unitTangent(space, new Random(1));
    if (!manifold.isEmbedded()
        || problem.manifoldName().contains("grassmann")
        || !MatrixFeatures_DDRM.isEquals(space.metric(u), u)) {
      throw new InputException(
          "the l1 norm needs a submanifold with the metric of its entries, such as sphere, stiefel, oblique or euclidean.");
    }
  }

  /** Provides {@code proximal-gradient}. */
  public static final class Factory extends SolverProvider {
    private static final Setting<Double> L1 =
        Setting.number(
                "l1", "weight of the sum of the absolute entries, which is added to the cost")
            .where("at least 0", x -> x >= 0);

    public Factory() {
      super("proximal-gradient", "The cost plus an l1 term, for sparse answers", L1);
    }

    @Override
    public Solver create(Context context) {
      return new ProximalGradient(context.get(L1));
    }
  }
}
