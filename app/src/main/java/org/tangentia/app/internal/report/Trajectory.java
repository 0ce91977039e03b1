package org.tangentia.app.internal.report;

import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A path through some poses, as an SVG drawing with equal scales on both axes. A path in space is
 * seen from above and at a slant, so that a flat one and a round one both show their shape.
 *
 * @param poses a row for each pose: id x y angle, or id x y z and a quaternion
 */
record Trajectory(String title, DMatrixRMaj poses) {
  private static final int SIZE = 500;
  private static final int MARGIN = 30;

  /** A longer path is drawn through every few poses, which keeps the page small. */
  private static final int MOST_POSES = 20_000;

  /** The angle between the line of sight and the z axis. */
  private static final double SLANT = Math.toRadians(50);

  private double up(int pose) {
    return poses.numCols == 4
        ? poses.get(pose, 2)
        : Math.cos(SLANT) * poses.get(pose, 2) + Math.sin(SLANT) * poses.get(pose, 3);
  }

  String svg() {
    DoubleSummaryStatistics xs =
        IntStream.range(0, poses.numRows).mapToDouble(i -> poses.get(i, 1)).summaryStatistics();
    DoubleSummaryStatistics ys =
        IntStream.range(0, poses.numRows).mapToDouble(this::up).summaryStatistics();
    double extent = Math.max(xs.getMax() - xs.getMin(), ys.getMax() - ys.getMin());
    double scale = extent > 0 ? (SIZE - 2 * MARGIN) / extent : 0;
    StringBuilder points = new StringBuilder();
    for (int i = 0; i < poses.numRows; i += 1 + poses.numRows / MOST_POSES) {
      points.append(
          String.format(
              Locale.ROOT,
              "%.1f,%.1f ",
              SIZE / 2.0 + scale * (poses.get(i, 1) - (xs.getMin() + xs.getMax()) / 2),
              SIZE / 2.0 - scale * (up(i) - (ys.getMin() + ys.getMax()) / 2)));
    }
    return String.format(
        Locale.ROOT,
        """
        <svg viewBox="0 0 %d %d" role="img"><text x="%d" y="18">%s (%.3g units across)</text>
        <polyline fill="none" stroke="#0072B2" stroke-width="0.8" points="%s"/></svg>
        """,
        SIZE,
        SIZE,
        MARGIN,
        Page.escaped(title),
        extent,
        points);
  }
}
