package org.tangentia.solvers.internal;

import java.util.Random;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/** The random choices of a solver, which repeat exactly after a resume. */
public final class RandomChoices {
  public static final Setting<Integer> SEED =
      Setting.integer("seed", "seed of the solver's random choices").orElse(1);

  private RandomChoices() {}

  /** Returns another generator at each call, and the same ones again after a resume. */
  public static RandomGenerator generator(long seed, Memory memory) {
    return new Random(
        new SplittableRandom(
                seed + (memory.numbers().merge("draws", 1.0, Double::sum).longValue() << 32))
            .nextLong());
  }

  public static DMatrixRMaj unitTangent(TangentSpace space, RandomGenerator random) {
    DMatrixRMaj u = space.project(Matrices.gaussian(Shape.of(space.point()), random));
    return Matrices.scale(1 / space.norm(u), u);
  }
}
