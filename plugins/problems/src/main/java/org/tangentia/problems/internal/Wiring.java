package org.tangentia.problems.internal;

import java.util.List;
import java.util.Map;
import org.tangentia.spi.Columns;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/** What the ready-made problems share in reading their settings and in checking a problem. */
final class Wiring {
  private Wiring() {}

  /** Returns the value of a setting that must not exceed a size of the data. */
  static int atMost(Settings settings, Setting<Integer> setting, int bound, String what) {
    if (settings.get(setting) > bound) {
      throw settings.invalid(setting, "must not exceed " + what + " (" + bound + ")");
    }
    return settings.get(setting);
  }

  /** Refuses a problem on which an objective's start and answers would mean nothing. */
  static void require(Problem problem, Shape shape, String... manifolds) {
    if (!problem.manifoldName().isEmpty() && !List.of(manifolds).contains(problem.manifoldName())) {
      throw new InputException(
          "it needs the manifold "
              + String.join(" or ", manifolds)
              + ", not "
              + problem.manifoldName()
              + ". Leave the manifold out.");
    }
    if (!problem.manifold().shape().equals(shape)) {
      throw new InputException(
          "it needs "
              + shape
              + " points, but the manifold's are "
              + problem.manifold().shape()
              + ". Leave the manifold's sizes out.");
    }
  }

  /** The reader's preferences for an objective's own setting {@code columns}. */
  static Map<String, ?> chosenColumns(Settings settings) {
    return settings.find(Columns.SETTING).map(chosen -> Map.of("columns", chosen)).orElse(Map.of());
  }

  /** Suggests oblique, with sizes that also serve elliptope. */
  static Map<String, Object> unitRows(int n, int rank) {
    return Map.of(
        "manifold.type",
        "oblique",
        "manifold.unit",
        "rows",
        "manifold.rows",
        n,
        "manifold.size",
        n,
        "manifold.columns",
        rank,
        "manifold.rank",
        rank);
  }

  static void requireMinimum(Problem problem) {
    if (problem.maximize()) {
      throw new InputException(
          "its cost already has the sign that is to be minimized. Remove maximize.");
    }
  }
}
