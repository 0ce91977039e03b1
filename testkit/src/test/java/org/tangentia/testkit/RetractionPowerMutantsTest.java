package org.tangentia.testkit;

import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.tangentia.internal.check.Law;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/** The law of {@link Retraction#power} catches a wrong step, transport and acceleration. */
class RetractionPowerMutantsTest {
  /** The line x + αp, with its velocity, its transport and its claimed γ''(0) scaled. */
  private record Line(double speed, double stretch, double bend) implements Retraction {
    @Override
    public Curve curve(TangentSpace space, DMatrixRMaj p) {
      return new Curve() {
        @Override
        public Step at(double alpha) {
          return new Step() {
            @Override
            public DMatrixRMaj point() {
              return Matrices.add(space.point(), speed * alpha, p);
            }

            @Override
            public DMatrixRMaj transport(TangentSpace target, DMatrixRMaj v) {
              return Matrices.scale(stretch, v);
            }
          };
        }

        @Override
        public Optional<DMatrixRMaj> acceleration() {
          return Optional.of(Matrices.scale(bend, p));
        }
      };
    }
  }

  private static final Line RIGHT = new Line(1, 1, 0);

  private static List<Law> withPower(Retraction power) {
    // The law takes only the tangent spaces of the factor, so flat copies serve for these lines.
    Manifold factor =
        new MutableSphere() {
          @Override
          public Optional<Manifold> power(int count) {
            Shape all = new Shape(count * Reference.SIZE, 1);
            return Optional.of(Manifold.of(all, all.size(), (x, z) -> z, x -> x));
          }
        };
    Retraction retraction =
        new Retraction() {
          @Override
          public Curve curve(TangentSpace space, DMatrixRMaj p) {
            return RIGHT.curve(space, p);
          }

          @Override
          public Optional<Retraction> power(int count) {
            return Optional.of(power);
          }
        };
    return List.of(new RetractionPowerLaw(factor, retraction).law());
  }

  @TestFactory
  List<DynamicTest> powers() {
    return new Mutants(withPower(RIGHT))
        .add("power", "the step", withPower(new Line(2, 1, 0)))
        .add("power", "the transport", withPower(new Line(1, 2, 0)))
        .add("power", "the curvature term", withPower(new Line(1, 1, 1)))
        .add("power", "lacks", withPower((space, p) -> alpha -> RIGHT.curve(space, p).at(alpha)))
        .tests(List.of());
  }
}
