package org.tangentia.internal.check;

import java.util.Locale;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/** The measurements that laws are made of. NaN fails each of them. */
public final class Measurements {
  /** For identities that hold up to rounding. */
  static final double EXACT = 1e-9;

  private Measurements() {}

  public static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new Law.Broken(otherwise);
    }
  }

  /** Requires that an error is at most a share of a size, and describes it. */
  public static String small(String what, double error, double size, double tolerance) {
    double relative = error == 0 ? 0 : Math.abs(error) / size;
    String measured = String.format(Locale.ROOT, "%s by %.1e", what, relative);
    require(
        relative <= tolerance, measured + String.format(Locale.ROOT, ", above %.0e", tolerance));
    return measured;
  }

  /** Requires that two matrices agree up to rounding. */
  static String same(String what, DMatrixRMaj actual, DMatrixRMaj expected) {
    return small(what, distance(actual, expected), Matrices.norm(expected), EXACT);
  }

  static double distance(DMatrixRMaj a, DMatrixRMaj b) {
    return Matrices.norm(Matrices.add(a, -1, b));
  }

  /** Returns a random tangent vector, along which a step of 1 changes x by about its own size. */
  public static DMatrixRMaj tangent(TangentSpace space, RandomGenerator random) {
    DMatrixRMaj ambient = Matrices.gaussian(Shape.of(space.point()), random);
    DMatrixRMaj u = space.project(ambient);
    if (Matrices.norm(u) <= EXACT * Matrices.norm(ambient)) {
      throw new Law.NotApplicable("the tangent space is {0}");
    }
    return Matrices.scale((space.scale() > 0 ? space.scale() : 1) / space.norm(u), u);
  }

  static void requireEmbedded(Manifold manifold) {
    if (!manifold.isEmbedded()) {
      throw new Law.NotApplicable("tangent vectors are not velocities of the point's entries");
    }
  }

  static <T> T offered(Optional<T> ability, String otherwise) {
    return ability.orElseThrow(() -> new Law.NotApplicable(otherwise));
  }
}
