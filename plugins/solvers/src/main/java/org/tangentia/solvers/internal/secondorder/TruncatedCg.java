package org.tangentia.solvers.internal.secondorder;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.TangentSpace;

/**
 * Steihaug and Toint's path towards the minimum of m(η) = ⟨g, η⟩ + ½⟨η, Hη⟩: the iterates of
 * preconditioned conjugate gradients, cut off at a radius. Lengths are ‖η‖ = ⟨η, M⁻¹η⟩^½, which
 * grows along the path. So the step for a smaller radius lies on the same path, and after a
 * rejection it costs no Hessian product: the segments that cross the radii Δ/4, Δ/16, … are kept.
 */
final class TruncatedCg {
  /** The factor between one radius and the next. */
  static final double SHRINKAGE = 0.25;

  /** A step, with its length and m(η). */
  record Step(DMatrixRMaj eta, double length, double change, boolean atBoundary) {}

  /**
   * The points η + τd, with the products ⟨·, M⁻¹·⟩ of η and d, and m and its derivatives at τ = 0.
   */
  private record Segment(
      DMatrixRMaj eta,
      DMatrixRMaj d,
      double ee,
      double ed,
      double dd,
      double change,
      double slope,
      double curvature) {
    double square(double tau) {
      return ee + tau * (2 * ed + tau * dd);
    }

    Step at(double tau, boolean atBoundary) {
      return new Step(
          Matrices.add(eta, tau, d),
          Math.sqrt(square(tau)),
          change + tau * (slope + 0.5 * tau * curvature),
          atBoundary);
    }

    Step atRadius(double radius) {
      double room = radius * radius - ee;
      return at(room / (ed + Math.hypot(ed, Math.sqrt(dd) * Math.sqrt(room))), true);
    }
  }

  private final double radius;
  private final List<Segment> kept = new ArrayList<>();
  private final Step end;

  /** Follows the path until the residual has shrunk by {@code forcing}, or to the radius. */
  TruncatedCg(
      Iterate x,
      DMatrixRMaj gradient,
      DMatrixRMaj preconditioned,
      double radius,
      double forcing,
      int maxIterations) {
    this.radius = radius;
    TangentSpace space = x.space();
    DMatrixRMaj residual = gradient;
    DMatrixRMaj d = Matrices.scale(-1, preconditioned);
    double rz = space.inner(residual, preconditioned);
    double ed = 0;
    double dd = rz;
    Step last = new Step(d.createLike(), 0, 0, false);
    for (int k = 0; k < maxIterations; k++) {
      DMatrixRMaj hd = x.hessian(d);
      double curvature = space.inner(d, hd);
      Segment segment =
          new Segment(
              last.eta(),
              d,
              last.length() * last.length(),
              ed,
              dd,
              last.change(),
              -rz,
              Double.isFinite(curvature) ? curvature : 0);
      double tau = rz / segment.curvature();
      boolean leaves = !(segment.curvature() > 0 && segment.square(tau) < radius * radius);
      Step next = leaves ? segment.atRadius(radius) : segment.at(tau, false);
      if (k == 0 || radiusBelow(next.length()) > last.length()) {
        kept.add(segment);
      }
      last = next;
      residual = Matrices.add(residual, tau, hd);
      if (leaves || space.norm(residual) <= forcing * x.gradientNorm()) {
        break;
      }
      DMatrixRMaj z = x.precondition(residual);
      double beta = space.inner(residual, z) / rz;
      if (!(beta > 0)) {
        break;
      }
      rz *= beta;
      ed = beta * (ed + tau * dd);
      dd = rz + beta * beta * dd;
      d = space.project(Matrices.combine(-1, z, beta, d));
    }
    this.end = last;
  }

  Step end() {
    return end;
  }

  /** Returns the step for the largest of the radii Δ/4ᵏ that is at most half a rejected step. */
  Step after(Step rejected) {
    double smaller = radiusBelow(0.5 * rejected.length());
    Segment crossing = kept.get(0);
    for (Segment segment : kept) {
      crossing = segment.ee() < smaller * smaller ? segment : crossing;
    }
    return crossing.atRadius(smaller);
  }

  private double radiusBelow(double length) {
    double smaller = radius * SHRINKAGE;
    while (smaller > length && Double.isFinite(smaller)) {
      smaller *= SHRINKAGE;
    }
    return smaller;
  }
}
