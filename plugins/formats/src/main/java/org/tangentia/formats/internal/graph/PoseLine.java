package org.tangentia.formats.internal.graph;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A kind of line in a pose graph. It has some ids, a pose, and for an edge the upper triangle of a
 * 3 × 3 or 6 × 6 information matrix. TORO's kinds are converted to g2o's.
 */
enum PoseLine {
  EDGE_2D(2, 3, 6, "EDGE_SE2"),
  EDGE_3D(2, 7, 21, "EDGE_SE3:QUAT"),
  VERTEX_2D(1, 3, 0, "VERTEX_SE2"),
  VERTEX_3D(1, 7, 0, "VERTEX_SE3:QUAT"),
  TORO_EDGE_2D(2, 3, 6, "EDGE2", "EDGE"),
  TORO_EDGE_3D(2, 6, 21, "EDGE3"),
  TORO_VERTEX_2D(1, 3, 0, "VERTEX2", "VERTEX"),
  TORO_VERTEX_3D(1, 6, 0, "VERTEX3");

  /** TORO lists the information as xx, xy, yy, θθ, xθ, yθ. These are g2o's entries among those. */
  private static final int[] FROM_TORO = {0, 1, 4, 2, 5, 3};

  final int ids;
  final int pose;
  final int triangle;
  final String tag;
  private final String olderTag;

  PoseLine(int ids, int pose, int triangle, String... tags) {
    this.ids = ids;
    this.pose = pose;
    this.triangle = triangle;
    tag = tags[0];
    olderTag = tags[tags.length - 1];
  }

  static Optional<PoseLine> of(String tag) {
    for (PoseLine kind : values()) {
      if (kind.tag.equals(tag) || kind.olderTag.equals(tag)) {
        return Optional.of(kind);
      }
    }
    return Optional.empty();
  }

  int all() {
    return ids + pose + triangle;
  }

  /** The kind of g2o line that says the same. */
  PoseLine standard() {
    return switch (this) {
      case TORO_EDGE_2D -> EDGE_2D;
      case TORO_EDGE_3D -> EDGE_3D;
      case TORO_VERTEX_2D -> VERTEX_2D;
      case TORO_VERTEX_3D -> VERTEX_3D;
      default -> this;
    };
  }

  /** Whether a line may have so many numbers. TORO's spatial edges may lack their information. */
  boolean takes(int count) {
    return count == all() || (this == TORO_EDGE_3D && count == ids + pose);
  }

  /** Returns the numbers after the ids, as the standard kind has them. */
  double[] converted(double[] given) {
    if (this == TORO_EDGE_2D) {
      return IntStream.range(0, given.length)
          .mapToDouble(k -> given[k < pose ? k : pose + FROM_TORO[k - pose]])
          .toArray();
    }
    if (pose == standard().pose) {
      return given;
    }
    DoubleStream information =
        given.length > pose
            ? Arrays.stream(given, pose, given.length)
            : IntStream.range(0, 36)
                .filter(k -> k % 6 >= k / 6)
                .mapToDouble(k -> k % 7 == 0 ? 1 : 0);
    return DoubleStream.concat(
            DoubleStream.concat(
                Arrays.stream(given, 0, 3), quaternion(given[3], given[4], given[5])),
            information.limit(triangle))
        .toArray();
  }

  /** Returns qx, qy, qz and qw for turns about x, then y, then z. */
  private static DoubleStream quaternion(double roll, double pitch, double yaw) {
    double cx = Math.cos(roll / 2);
    double sx = Math.sin(roll / 2);
    double cy = Math.cos(pitch / 2);
    double sy = Math.sin(pitch / 2);
    double cz = Math.cos(yaw / 2);
    double sz = Math.sin(yaw / 2);
    return DoubleStream.of(
        sx * cy * cz - cx * sy * sz,
        cx * sy * cz + sx * cy * sz,
        cx * cy * sz - sx * sy * cz,
        cx * cy * cz + sx * sy * sz);
  }
}
