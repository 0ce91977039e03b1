package org.tangentia.internal.check;

import static org.tangentia.internal.check.Measurements.EXACT;
import static org.tangentia.internal.check.Measurements.distance;
import static org.tangentia.internal.check.Measurements.same;
import static org.tangentia.internal.check.Measurements.small;
import static org.tangentia.internal.check.Measurements.tangent;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/** The laws of a {@link Retraction}, at random points of its manifold. */
public record RetractionLaws(Manifold manifold, Retraction retraction) {
  /** A step that no retraction may reject. */
  private static final double SHORT = 0.01;

  private record Sample(TangentSpace space, DMatrixRMaj x, DMatrixRMaj p, Retraction.Curve curve) {}

  public List<Law> all() {
    return List.of(
        new Law("retraction starts at x", random -> start(sample(random))),
        new Law("retraction stays on the manifold", random -> membership(sample(random))),
        new Law("retraction has velocity p", (random, plot) -> velocity(sample(random), plot)),
        new Law("curvature term", (random, plot) -> acceleration(sample(random), plot))
            .ofOptional("Curve.acceleration"),
        new Law("transport", this::transport),
        new Law("combination", random -> combination(sample(random)))
            .ofOptional("Step.combination"));
  }

  private Sample sample(RandomGenerator random) {
    DMatrixRMaj x = manifold.randomPoint(random);
    TangentSpace space = manifold.at(x);
    DMatrixRMaj p = Matrices.scale(0.7, tangent(space, random));
    return new Sample(space, x, p, retraction.curve(space, p));
  }

  private String start(Sample s) {
    same(
        "the retraction of the zero vector differs from x",
        retraction.curve(s.space(), s.p().createLike()).at(1).point(),
        s.x());
    return same("the step 0 differs from x", s.curve().at(0).point(), s.x());
  }

  private String membership(Sample s) {
    double worst = manifold.error(s.curve().at(SHORT).point());
    for (double alpha : new double[] {0.3, 1, 4}) {
      try {
        DMatrixRMaj y = s.curve().at(alpha).point();
        worst = Matrices.isFinite(y) ? Math.max(worst, manifold.error(y)) : worst;
      } catch (NumericalException tooLong) {
        break;
      }
    }
    return small("a step is off the manifold", worst, 1, 1e-10);
  }

  private String velocity(Sample s, Map<Double, Double> plot) {
    Measurements.requireEmbedded(manifold);
    return TaylorTest.require(
        2,
        h -> distance(s.curve().at(h).point(), Matrices.add(s.x(), h, s.p())),
        Matrices.norm(s.x()),
        Matrices.norm(s.p()),
        plot);
  }

  private String acceleration(Sample s, Map<Double, Double> plot) {
    DMatrixRMaj a =
        Measurements.offered(
            s.curve().acceleration(), "not offered: it is estimated with one more retraction");
    Measurements.requireEmbedded(manifold);
    return TaylorTest.require(
        3,
        h ->
            distance(
                s.curve().at(h).point(), Matrices.add(s.x(), h, Matrices.add(s.p(), h / 2, a))),
        Matrices.norm(s.x()),
        Matrices.norm(a),
        plot);
  }

  private String transport(RandomGenerator random) {
    Sample s = sample(random);
    DMatrixRMaj u = tangent(s.space(), random);
    DMatrixRMaj v = tangent(s.space(), random);
    same(
        "the transport along a step of 0 differs from the identity",
        s.curve().at(0).transport(s.space(), u),
        u);
    Retraction.Step step = s.curve().at(SHORT);
    TangentSpace target = manifold.at(step.point());
    DMatrixRMaj tu = step.transport(target, u);
    DMatrixRMaj parts = Matrices.add(tu, -3, step.transport(target, v));
    small(
        "T(u - 3v) differs from Tu - 3Tv",
        distance(step.transport(target, Matrices.add(u, -3, v)), parts),
        Matrices.norm(tu),
        EXACT);
    small(
        "a short transport changes a length",
        target.norm(tu) - s.space().norm(u),
        s.space().norm(u),
        0.5);
    return same("a transported vector is off the tangent space", target.project(tu), tu);
  }

  /** The combination acts on rows, so it must commute with any matrix from the left. */
  private String combination(Sample s) {
    Retraction.Step step = s.curve().at(SHORT);
    BinaryOperator<DMatrixRMaj> combine =
        Measurements.offered(
            step.combination(), "not offered: objectives are evaluated afresh at each point");
    Backend java = new EjmlBackend();
    DMatrixRMaj a = Matrices.gaussian(new Shape(3, s.x().numRows), new Random(1));
    return same(
        "the combination of Ax and Ap differs from A times the step's end",
        combine.apply(java.multiply(a, s.x()), java.multiply(a, s.p())),
        java.multiply(a, step.point()));
  }
}
