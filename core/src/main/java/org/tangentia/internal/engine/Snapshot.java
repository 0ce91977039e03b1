package org.tangentia.internal.engine;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.run.Progress;
import org.tangentia.spi.Manifold;

/** The figures of a run at one iterate. */
class Snapshot implements Progress {
  private final Manifold manifold;
  private final DMatrixRMaj point;
  private final double cost;
  private final double gradientNorm;
  private final double step;
  private final long[] counts;
  private final double seconds;

  Snapshot(
      Manifold manifold,
      DMatrixRMaj point,
      double cost,
      double gradientNorm,
      double step,
      long[] counts,
      double seconds) {
    this.manifold = manifold;
    this.point = point;
    this.cost = cost;
    this.gradientNorm = gradientNorm;
    this.step = step;
    this.counts = counts.clone();
    this.seconds = seconds;
  }

  Snapshot(Snapshot other) {
    this(
        other.manifold,
        other.point,
        other.cost,
        other.gradientNorm,
        other.step,
        other.counts,
        other.seconds);
  }

  @Override
  public DMatrixRMaj point() {
    return point.copy();
  }

  @Override
  public DMatrixRMaj part(String name) {
    return manifold
        .blocks()
        .orElseThrow(() -> new IllegalArgumentException("a point of this manifold has no parts"))
        .get(point, name);
  }

  @Override
  public double cost() {
    return cost;
  }

  @Override
  public double gradientNorm() {
    return gradientNorm;
  }

  @Override
  public double step() {
    return step;
  }

  @Override
  public long iterations() {
    return Counter.ITERATIONS.in(counts);
  }

  @Override
  public long backtracks() {
    return Counter.BACKTRACKS.in(counts);
  }

  @Override
  public long retractions() {
    return Counter.RETRACTIONS.in(counts);
  }

  @Override
  public long ambientEvaluations() {
    return Counter.AMBIENT_EVALUATIONS.in(counts);
  }

  @Override
  public long costEvaluations() {
    return Counter.COST_EVALUATIONS.in(counts);
  }

  @Override
  public long gradientEvaluations() {
    return Counter.GRADIENT_EVALUATIONS.in(counts);
  }

  @Override
  public long hessianProducts() {
    return Counter.HESSIAN_PRODUCTS.in(counts);
  }

  @Override
  public long matrixProducts() {
    return Counter.MATRIX_PRODUCTS.in(counts);
  }

  @Override
  public double seconds() {
    return seconds;
  }

  @Override
  public String toString() {
    return "iteration " + iterations() + ": cost " + cost + ", gradient norm " + gradientNorm;
  }
}
