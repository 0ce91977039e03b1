package org.tangentia.testkit;

import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.internal.check.Law;
import org.tangentia.internal.check.Measurements;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/** {@link Retraction#power} acts on each copy as the retraction itself does. */
record RetractionPowerLaw(Manifold manifold, Retraction retraction) {
  private static final int COPIES = 3;

  /** A step that no retraction may reject. */
  private static final double SHORT = 0.01;

  /** Both sides compute the same numbers, so they differ by rounding alone. */
  private static final double TOLERANCE = 1e-9;

  Law law() {
    return new Law("power", this::test);
  }

  private String test(RandomGenerator random) {
    Retraction power =
        retraction
            .power(COPIES)
            .orElseThrow(
                () -> new Law.NotApplicable("not offered: copies are retracted one by one"));
    Manifold copies =
        manifold
            .power(COPIES)
            .orElseThrow(() -> new Law.NotApplicable("the manifold offers no power"));
    TangentSpace space = copies.at(copies.randomPoint(random));
    DMatrixRMaj p = Measurements.tangent(space, random).copy();
    // The first copy stays where it is, which exposes a division by the length of its step.
    CommonOps_DDRM.insert(block(p, 0).createLike(), p, 0, 0);
    DMatrixRMaj v = Measurements.tangent(space, random);
    Retraction.Curve curve = power.curve(space, p);
    Retraction.Step step = curve.at(SHORT);
    DMatrixRMaj transported = step.transport(copies.at(step.point()), v);
    Optional<DMatrixRMaj> acceleration = curve.acceleration();
    for (int k = 0; k < COPIES; k++) {
      Retraction.Curve ownCurve =
          retraction.curve(manifold.at(block(space.point(), k)), block(p, k));
      Retraction.Step ownStep = ownCurve.at(SHORT);
      requireBlock("the step", step.point(), k, ownStep.point());
      requireBlock(
          "the transport",
          transported,
          k,
          ownStep.transport(manifold.at(ownStep.point()), block(v, k)));
      Optional<DMatrixRMaj> ownAcceleration = ownCurve.acceleration();
      if (ownAcceleration.isPresent()) {
        Measurements.require(acceleration.isPresent(), "the power lacks the curvature term");
        requireBlock("the curvature term", acceleration.orElseThrow(), k, ownAcceleration.get());
      }
    }
    return "the power agrees with " + COPIES + " copies";
  }

  private static void requireBlock(String what, DMatrixRMaj all, int k, DMatrixRMaj expected) {
    Measurements.small(
        what + " of the power differs from that of copy " + (k + 1),
        Matrices.norm(Matrices.add(block(all, k), -1, expected)),
        Matrices.norm(all),
        TOLERANCE);
  }

  private static DMatrixRMaj block(DMatrixRMaj all, int k) {
    int rows = all.numRows / COPIES;
    return CommonOps_DDRM.extract(all, k * rows, (k + 1) * rows, 0, all.numCols);
  }
}
