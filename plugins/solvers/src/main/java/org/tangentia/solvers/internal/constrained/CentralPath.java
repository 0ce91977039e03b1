package org.tangentia.solvers.internal.constrained;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Memory;

/**
 * Where the interior-point method is on its path, as the memory holds it. One number, the level,
 * falls toward 0. The barrier parameter is the level times the cost's first scale, and the width of
 * the kinks is the level too, until the smoothing no longer matters.
 */
record CentralPath(Memory memory) {
  private static final String LEVEL = "level";
  private static final String FINAL_WIDTH = "final-width";
  private static final String MULTIPLIERS = "multipliers";

  private static final String ANCHORS = "anchors";
  private static final String ROW_SIZES = "row-sizes";
  private static final String LAST_FACTOR = "last-factor";

  private static final double FIRST_LEVEL = 0.1;

  /**
   * After the run has jumped, the path is taken up again at this level, which keeps it near that
   * point.
   */
  private static final double LEVEL_AFTER_JUMP = 1e-4;

  /** Slacks and multipliers that both tend to 0 are then far below rounding. */
  private static final double LEAST_LEVEL = 1e-40;

  /** The level falls by at least this factor at a time. */
  private static final double FACTOR = 0.2;

  /** While it falls in every iteration, the factor shrinks down to this one. */
  private static final double LEAST_FACTOR = 1e-3;

  /** A narrower kink would be lost in the rounding of its argument. */
  private static final double LEAST_WIDTH = 1e-14;

  double level() {
    return memory.numbers().getOrDefault(LEVEL, FIRST_LEVEL);
  }

  /** The scale of the cost where the path began, which is measured at the first call. */
  double firstScale(DoubleSupplier measure) {
    return memory.numbers().computeIfAbsent("first-scale", first -> measure.getAsDouble());
  }

  double width() {
    return memory.numbers().getOrDefault(FINAL_WIDTH, level());
  }

  boolean isWidthFinal() {
    return memory.numbers().containsKey(FINAL_WIDTH);
  }

  void keepWidth() {
    memory.numbers().put(FINAL_WIDTH, width());
  }

  /** Notes an iteration in which the level does not fall. */
  void stay() {
    memory.numbers().remove(LAST_FACTOR);
  }

  /** Lowers the level, by no more than the usual factor while kinks sharpen with it. */
  void advance(boolean isSharpening) {
    double level = level();
    if (level <= LEAST_WIDTH) {
      keepWidth();
    }
    double factor =
        isSharpening
            ? FACTOR
            : memory
                .numbers()
                .merge(
                    LAST_FACTOR,
                    FACTOR,
                    (last, usual) -> Math.max(LEAST_FACTOR, last * Math.sqrt(last)));
    memory.numbers().put(LEVEL, Math.max(LEAST_LEVEL, factor * level));
  }

  void goBack() {
    memory.numbers().put(LEVEL, Math.max(level(), LEVEL_AFTER_JUMP));
    memory.numbers().remove(FINAL_WIDTH);
  }

  boolean hasBegun() {
    return !memory.matrices(MULTIPLIERS).isEmpty();
  }

  /** The multipliers, for at least so many rows. */
  double[] multipliers(int rows) {
    return hasBegun() ? memory.matrices(MULTIPLIERS).get(0).data : new double[rows];
  }

  /** The earlier multipliers to which the merit function ties the present ones. */
  double[] anchors(int rows) {
    return memory.matrices(ANCHORS).isEmpty()
        ? new double[rows]
        : memory.matrices(ANCHORS).get(0).data;
  }

  /**
   * The sizes of the rows, which stay the same until the next anchors, so that the merit function
   * does.
   */
  double[] rowSizes(Supplier<double[]> measure) {
    return memory
        .matrices()
        .computeIfAbsent(
            ROW_SIZES, first -> new ArrayList<>(List.of(new DMatrixRMaj(measure.get()))))
        .get(0)
        .data;
  }

  void anchorMultipliers() {
    memory.matrices().remove(ROW_SIZES);
    memory.matrices().put(ANCHORS, new ArrayList<>(memory.matrices(MULTIPLIERS)));
  }

  void setMultipliers(double[] multipliers) {
    memory.matrices().put(MULTIPLIERS, new ArrayList<>(List.of(new DMatrixRMaj(multipliers))));
  }
}
