package org.tangentia.manifolds.internal.stiefel;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * A diagonal preconditioner in the frame X itself. A tangent vector is XΩ + K, where the skew Ω
 * turns pairs of columns within the frame, and K, with XᵀK = 0, tilts each column out of it. Each
 * pair and each column gets its own curvature: the size of the Hessian's response there to random
 * vectors.
 */
record FrameScaling(DMatrixRMaj x, Backend backend) {
  /** With one sample, some response would be near 0 by chance. */
  private static final int SAMPLES = 2;

  /** Curvatures within this factor of one another are left as they are. */
  private static final double TOLERATED_SPREAD = 20;

  /** The estimates have few digits, so a curvature counts as at least this share of the largest. */
  private static final double LEAST_SHARE = 1e-8;

  Optional<UnaryOperator<DMatrixRMaj>> preconditioner(
      UnaryOperator<DMatrixRMaj> hessian, double leastCurvature) {
    int r = x.numCols;
    Random random = new Random(1);
    double[] turns = turningCurvatures(hessian, random);
    double[] tilts = x.numRows > r ? tiltingCurvatures(hessian, random) : new double[0];
    DoubleSummaryStatistics range =
        DoubleStream.concat(
                IntStream.range(0, r * r).filter(e -> e / r < e % r).mapToDouble(e -> turns[e]),
                Arrays.stream(tilts))
            .summaryStatistics();
    double least = Math.max(leastCurvature, LEAST_SHARE * range.getMax());
    if (!(range.getMax() > TOLERATED_SPREAD * Math.max(least, range.getMin())
        && Double.isFinite(range.getMax()))) {
      return Optional.empty();
    }
    double[] columnFactors =
        IntStream.range(0, r)
            .mapToDouble(j -> tilts.length == 0 ? 0 : 1 / Math.max(least, tilts[j]))
            .toArray();
    return Optional.of(
        u -> {
          // With C = XᵀU and the factors D of the columns, the result is XΩ + (U − XC)D.
          DMatrixRMaj c = backend.multiplyTransposeA(x, u);
          DMatrixRMaj inFrame = c.createLike();
          Arrays.setAll(
              inFrame.data,
              e -> skewEntry(c, e) / Math.max(least, turns[e]) - c.data[e] * columnFactors[e % r]);
          return backend.multiplyAdd(1, x, inFrame, Matrices.scaleColumns(u, columnFactors));
        });
  }

  private static double skewEntry(DMatrixRMaj a, int e) {
    return 0.5 * (a.data[e] - a.get(e % a.numCols, e / a.numCols));
  }

  /** Returns the root mean square of the response of each entry of Ω, to turns of ±1. */
  private double[] turningCurvatures(UnaryOperator<DMatrixRMaj> hessian, Random random) {
    int r = x.numCols;
    double[] curvatures = new double[r * r];
    for (int sample = 0; sample < SAMPLES && r > 1; sample++) {
      DMatrixRMaj gaussian = Matrices.gaussian(new Shape(r, r), random);
      DMatrixRMaj signs = gaussian.createLike();
      Arrays.setAll(signs.data, e -> Math.signum(skewEntry(gaussian, e)));
      DMatrixRMaj response =
          backend.multiplyTransposeA(x, hessian.apply(backend.multiply(x, signs)));
      Arrays.setAll(
          curvatures, e -> Math.hypot(curvatures[e], skewEntry(response, e) / Math.sqrt(SAMPLES)));
    }
    return curvatures;
  }

  private double[] tiltingCurvatures(UnaryOperator<DMatrixRMaj> hessian, Random random) {
    DMatrixRMaj k = outOfFrame(Matrices.gaussian(Shape.of(x), random));
    DMatrixRMaj response = outOfFrame(hessian.apply(k));
    return IntStream.range(0, x.numCols)
        .mapToDouble(
            j ->
                Matrices.norm(CommonOps_DDRM.extractColumn(response, j, null))
                    / Matrices.norm(CommonOps_DDRM.extractColumn(k, j, null)))
        .toArray();
  }

  private DMatrixRMaj outOfFrame(DMatrixRMaj u) {
    return backend.multiplyAdd(-1, x, backend.multiplyTransposeA(x, u), u);
  }
}
