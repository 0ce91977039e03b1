package org.tangentia.testkit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.Optimizer;
import org.tangentia.OptimizerBuilder;
import org.tangentia.internal.minimizer.Descent;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.Solver;
import org.tangentia.spi.TangentSpace;
import org.tangentia.spi.Trial;

/** Plain plugins and small problems, against which a method is tried. */
final class Reference {
  static final int SIZE = 6;
  static final Shape SHAPE = new Shape(SIZE, 1);

  private Reference() {}

  /** A problem, and its minimum. */
  record Task(String name, Manifold manifold, Objective objective, double minimum) {
    OptimizerBuilder builder() {
      return Optimizer.builder()
          .notes(note -> {})
          .manifold(manifold)
          .objective(objective)
          .set("backend", "ejml");
    }
  }

  static List<Task> tasks() {
    Objective rayleigh =
        Objective.of(x -> Matrices.dot(x, weigh(x, 1)), x -> Matrices.scale(2, weigh(x, 1)));
    Objective cosh =
        Objective.of(x -> CommonOps_DDRM.elementSum(map(x, Math::cosh)), x -> map(x, Math::sinh));
    return List.of(
        new Task("an eigenvalue on the sphere", sphere(), rayleigh, 1),
        new Task("a sum of cosh under a weighted metric", new Weighted(), cosh, SIZE));
  }

  static Manifold sphere() {
    return Manifold.of(
        SHAPE,
        SIZE - 1,
        (x, z) -> Matrices.add(z, -Matrices.dot(x, z), x),
        y -> Matrices.scale(1 / Matrices.norm(y), y));
  }

  static Manifold flat() {
    return Manifold.of(SHAPE, SIZE, (x, z) -> z, y -> y);
  }

  static DirectionRule steepest() {
    return (x, memory) -> Matrices.scale(-1, x.gradient());
  }

  static LineSearch backtracking() {
    return (line, memory) -> {
      for (double alpha = 1; line.moves(alpha); alpha /= 2) {
        Trial trial = line.retract(alpha);
        if (trial.changesAtMost(0.1 * alpha * line.slope())) {
          return Optional.of(trial);
        }
      }
      return Optional.empty();
    };
  }

  static Solver descent() {
    return new Descent(steepest(), backtracking());
  }

  static DMatrixRMaj map(DMatrixRMaj x, DoubleUnaryOperator f) {
    return new DMatrixRMaj(Arrays.stream(x.data).map(f).toArray());
  }

  /** Returns diag(1, …, n)ᵖᵒʷᵉʳ x. */
  static DMatrixRMaj weigh(DMatrixRMaj x, int power) {
    return new DMatrixRMaj(
        IntStream.range(0, x.numRows)
            .mapToDouble(i -> Math.pow(i + 1, power) * x.get(i))
            .toArray());
  }

  /** Rⁿ with the metric uᵀ diag(1, …, n) v. */
  private static final class Weighted implements Manifold {
    @Override
    public Shape shape() {
      return SHAPE;
    }

    @Override
    public long dimension() {
      return SIZE;
    }

    @Override
    public Retraction retraction() {
      return flat().retraction();
    }

    @Override
    public DMatrixRMaj randomPoint(RandomGenerator random) {
      return Matrices.gaussian(SHAPE, random);
    }

    @Override
    public double error(DMatrixRMaj x) {
      return 0;
    }

    @Override
    public TangentSpace at(DMatrixRMaj x) {
      return new TangentSpace() {
        @Override
        public DMatrixRMaj point() {
          return x;
        }

        @Override
        public DMatrixRMaj project(DMatrixRMaj ambient) {
          return ambient;
        }

        @Override
        public DMatrixRMaj metric(DMatrixRMaj u) {
          return weigh(u, 1);
        }

        @Override
        public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
          return weigh(euclideanGradient, -1);
        }

        @Override
        public double scale() {
          return 1 + norm(x);
        }
      };
    }
  }
}
