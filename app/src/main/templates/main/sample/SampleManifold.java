package sample;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/** Provides a manifold. As a start it is the sphere of a given radius: replace the formulas. */
public final class SampleManifold extends ManifoldProvider {
  private static final Setting<Integer> SIZE =
      Setting.integerAtLeast("size", 2, "length of a vector");
  private static final Setting<Double> RADIUS =
      Setting.positive("radius", "norm of a point").orElse(1.0);

  public SampleManifold() {
    super("sample", "Column vectors of a given norm", SIZE, RADIUS);
  }

  @Override
  public Manifold create(Context context) {
    return new Geometry(new Shape(context.get(SIZE), 1), context.get(RADIUS));
  }

  private record Geometry(Shape shape, double radius) implements Manifold {
    @Override
    public long dimension() {
      return shape.size() - 1;
    }

    @Override
    public TangentSpace at(DMatrixRMaj x) {
      return new Space(x);
    }

    @Override
    public Retraction retraction() {
      return (space, p) ->
          new Retraction.Curve() {
            @Override
            public Retraction.Step at(double alpha) {
              return Retraction.Step.to(projectPoint(Matrices.add(space.point(), alpha, p)));
            }

            /**
             * Optional: the second derivative of the curve at 0. Without it, a line search that
             * needs it estimates it, and so retracts about twice as often.
             */
            @Override
            public Optional<DMatrixRMaj> acceleration() {
              return Optional.of(
                  Matrices.scale(-Matrices.dot(p, p) / (radius * radius), space.point()));
            }
          };
    }

    @Override
    public DMatrixRMaj randomPoint(RandomGenerator random) {
      return projectPoint(Matrices.gaussian(shape, random));
    }

    @Override
    public double error(DMatrixRMaj x) {
      return Math.abs(Matrices.norm(x) / radius - 1);
    }

    @Override
    public DMatrixRMaj projectPoint(DMatrixRMaj x) {
      return Matrices.scale(radius / Matrices.norm(x), x);
    }
  }

  private record Space(DMatrixRMaj point) implements TangentSpace {
    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return Matrices.add(ambient, -normalPart(ambient), point);
    }

    /** Optional: without it, Hessian products are finite differences. */
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      double multiplier = normalPart(euclideanGradient);
      return Optional.of((u, product) -> project(Matrices.add(product, -multiplier, u)));
    }

    private double normalPart(DMatrixRMaj ambient) {
      return Matrices.dot(point, ambient) / Matrices.dot(point, point);
    }
  }
}
