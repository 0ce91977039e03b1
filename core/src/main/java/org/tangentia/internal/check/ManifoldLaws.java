package org.tangentia.internal.check;

import static org.tangentia.internal.check.Measurements.EXACT;
import static org.tangentia.internal.check.Measurements.require;
import static org.tangentia.internal.check.Measurements.same;
import static org.tangentia.internal.check.Measurements.small;
import static org.tangentia.internal.check.Measurements.tangent;

import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/** The laws of a {@link Manifold} and its tangent spaces, at random points. */
public record ManifoldLaws(Manifold manifold) {
  public List<Law> all() {
    return List.of(
        new Law("random points", this::randomPoints),
        new Law("projection is linear", this::linear),
        new Law("projection is idempotent", this::idempotent),
        new Law("projection is self-adjoint", this::selfAdjoint),
        new Law("metric", this::metric),
        new Law("gradient conversion", this::gradient),
        new Law("Hessian conversion", this::hessian),
        new Law("geodesics", this::geodesics));
  }

  private TangentSpace space(RandomGenerator random) {
    return manifold.at(manifold.randomPoint(random));
  }

  private DMatrixRMaj ambient(RandomGenerator random) {
    return Matrices.gaussian(manifold.shape(), random);
  }

  private String randomPoints(RandomGenerator random) {
    long seed = random.nextLong();
    DMatrixRMaj x = manifold.randomPoint(new Random(seed));
    require(
        Shape.of(x).equals(manifold.shape()),
        "a random point is " + Shape.of(x) + ", not " + manifold.shape());
    same("two points from one seed differ", manifold.randomPoint(new Random(seed)), x);
    same("the tangent space's point differs from x", manifold.at(x).point(), x);
    return small("a random point is off the manifold", manifold.error(x), 1, 1e-11);
  }

  private String linear(RandomGenerator random) {
    TangentSpace space = space(random);
    DMatrixRMaj a = ambient(random);
    DMatrixRMaj b = ambient(random);
    DMatrixRMaj parts = Matrices.add(space.project(a), -3, space.project(b));
    double error = Measurements.distance(space.project(Matrices.add(a, -3, b)), parts);
    return small("P(a - 3b) differs from Pa - 3Pb", error, Matrices.norm(a), EXACT);
  }

  private String idempotent(RandomGenerator random) {
    TangentSpace space = space(random);
    DMatrixRMaj a = ambient(random);
    DMatrixRMaj once = space.project(a);
    return small(
        "PPa differs from Pa",
        Measurements.distance(space.project(once), once),
        Matrices.norm(a),
        EXACT);
  }

  private String selfAdjoint(RandomGenerator random) {
    TangentSpace space = space(random);
    DMatrixRMaj a = ambient(random);
    DMatrixRMaj b = ambient(random);
    double error = Matrices.dot(space.project(a), b) - Matrices.dot(a, space.project(b));
    return small("<Pa, b> differs from <a, Pb>", error, Matrices.norm(a) * Matrices.norm(b), EXACT);
  }

  private String metric(RandomGenerator random) {
    TangentSpace space = space(random);
    DMatrixRMaj u = tangent(space, random);
    DMatrixRMaj v = tangent(space, random);
    double square = space.inner(u, u);
    require(square > 0, "<u, u> is " + square);
    small(
        "the norm squared differs from <u, u>",
        space.norm(u) * space.norm(u) - square,
        square,
        EXACT);
    small(
        "inner disagrees with metric",
        space.inner(u, v) - Matrices.dot(space.metric(u), v),
        square,
        EXACT);
    return small(
        "<u, v> differs from <v, u>", space.inner(u, v) - space.inner(v, u), square, EXACT);
  }

  private String gradient(RandomGenerator random) {
    TangentSpace space = space(random);
    DMatrixRMaj u = tangent(space, random);
    DMatrixRMaj euclidean = ambient(random);
    DMatrixRMaj gradient = space.gradient(euclidean);
    same("the gradient is off the tangent space", space.project(gradient), gradient);
    Measurements.requireEmbedded(manifold);
    double error = space.inner(gradient, u) - Matrices.dot(euclidean, u);
    return small(
        "<grad f, u> differs from Df[u]",
        error,
        Matrices.norm(euclidean) * Matrices.norm(u),
        EXACT);
  }

  /** A geodesic has a constant speed, and each piece of it is a shortest curve. */
  private String geodesics(RandomGenerator random) {
    Geodesics geodesics = Measurements.offered(manifold.geodesics(), "not offered");
    TangentSpace space = space(random);
    DMatrixRMaj x = space.point();
    DMatrixRMaj u = Matrices.scale(0.1, tangent(space, random));
    DMatrixRMaj y = geodesics.exp(x, u);
    double length = space.norm(u);
    small("exp ends off the manifold", manifold.error(y), 1, 1e-10);
    small("the distance from x to x differs from 0", geodesics.distance(x, x), length, EXACT);
    small(
        "the distance from exp(u) to x differs from the norm of u",
        geodesics.distance(y, x) - length,
        length,
        EXACT);
    small(
        "the distance from exp(u/2) to exp(u) differs from half that",
        geodesics.distance(geodesics.exp(x, Matrices.scale(0.5, u)), y) - length / 2,
        length,
        EXACT);
    return same("log(exp(u)) differs from u", geodesics.log(x, y), u);
  }

  /** For f(y) = ⟨b, y⟩ + ½⟨c, y − x⟩², whose Euclidean Hessian at x is u ↦ ⟨c, u⟩c. */
  private String hessian(RandomGenerator random) {
    TangentSpace space = space(random);
    DMatrixRMaj u = tangent(space, random);
    DMatrixRMaj v = tangent(space, random);
    DMatrixRMaj b = Matrices.scale(1 / Matrices.norm(u), ambient(random));
    DMatrixRMaj c = Matrices.scale(1 / Matrices.norm(u), ambient(random));
    BinaryOperator<DMatrixRMaj> convert =
        Measurements.offered(
            space.hessian(b), "not offered: Hessian products are finite differences");
    Measurements.requireEmbedded(manifold);
    DMatrixRMaj hu = convert.apply(u, Matrices.scale(Matrices.dot(c, u), c));
    DMatrixRMaj hv = convert.apply(v, Matrices.scale(Matrices.dot(c, v), c));
    double size = 1 + space.norm(hu) * space.norm(u);
    small(
        "Hess f[u] is off the tangent space",
        Measurements.distance(space.project(hu), hu),
        Matrices.norm(hu) + Matrices.norm(c),
        EXACT);
    small(
        "<Hess f[u], v> differs from <u, Hess f[v]>",
        space.inner(hu, v) - space.inner(u, hv),
        size,
        EXACT);

    double expected = Chart.hessian(manifold, space, b, u) + Math.pow(Matrices.dot(c, u), 2);
    return small(
        "<Hess f[u], u> differs from finite differences",
        space.inner(hu, u) - expected,
        size,
        1e-4);
  }
}
