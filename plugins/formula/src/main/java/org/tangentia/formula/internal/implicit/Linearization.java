package org.tangentia.formula.internal.implicit;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * The Jacobian J at one point, with each row divided by its length. A residual that is scaled alike
 * is then a distance, whatever the units of its equation. The SVD UΣVᵀ is computed when first
 * needed.
 */
final class Linearization {
  /**
   * A redundant equation's gradient may vanish at some points. Dividing by its length would then
   * magnify rounding errors, so that counts as at least this share of what is typical for it.
   */
  private static final double LEAST_SHARE = 0.01;

  private final DMatrixRMaj x;
  private final DMatrixRMaj jacobian;
  private final DMatrixRMaj weights;
  private final Backend backend;
  private Backend.@Nullable Svd svd;

  /** Takes the {@link #weights} at a typical point, unless x is itself one that was drawn. */
  Linearization(
      Equations equations, DMatrixRMaj x, Optional<DMatrixRMaj> typical, Backend backend) {
    this.x = x;
    this.backend = backend;
    jacobian = equations.jacobian(x);
    double[] lengths = new double[jacobian.numRows];
    Arrays.setAll(lengths, i -> Matrices.norm(CommonOps_DDRM.extractRow(jacobian, i, null)));
    weights = new DMatrixRMaj(lengths.length, 1);
    Arrays.setAll(weights.data, i -> lengths[i] > 0 ? 1 / lengths[i] : 1);
    typical.ifPresent(usual -> limitWeights(lengths, usual.data));
    CommonOps_DDRM.multRows(weights.data, jacobian);
  }

  /** All gradients may grow or shrink together. */
  private void limitWeights(double[] lengths, double[] typical) {
    double growth =
        IntStream.range(0, lengths.length)
            .mapToDouble(i -> lengths[i] * typical[i])
            .max()
            .orElse(0);
    Arrays.setAll(
        weights.data,
        i -> growth > 0 ? 1 / Math.max(lengths[i], LEAST_SHARE * growth / typical[i]) : typical[i]);
  }

  /** What each equation is multiplied by, as a column. */
  DMatrixRMaj weights() {
    return weights;
  }

  private Backend.Svd svd() {
    if (svd == null) {
      svd = backend.svd(jacobian);
    }
    return svd;
  }

  /** Returns singular value k, counted from 0. Beyond the last they are 0. */
  double singularValue(int k) {
    return k < svd().u().numCols ? svd().values().get(k) : 0;
  }

  private DMatrixRMaj scaled(DMatrixRMaj values) {
    return CommonOps_DDRM.elementMult(weights, values, null);
  }

  /** Estimates the distance to the solutions from the values of the equations. */
  double distance(DMatrixRMaj values) {
    return Matrices.norm(scaled(values));
  }

  private DMatrixRMaj filtered(DMatrixRMaj coordinates, IntToDoubleFunction factor) {
    Arrays.setAll(coordinates.data, k -> factor.applyAsDouble(k) * coordinates.data[k]);
    return coordinates;
  }

  private DMatrixRMaj normal(DMatrixRMaj coordinates) {
    return DMatrixRMaj.wrap(x.numRows, x.numCols, backend.multiply(svd().v(), coordinates).data);
  }

  private DMatrixRMaj normalCoordinates(DMatrixRMaj z) {
    return backend.multiplyTransposeA(svd().v(), DMatrixRMaj.wrap(z.getNumElements(), 1, z.data));
  }

  private DMatrixRMaj step(DMatrixRMaj values, IntToDoubleFunction inverse) {
    return normal(
        filtered(
            backend.multiplyTransposeA(svd().u(), scaled(values)), k -> -inverse.applyAsDouble(k)));
  }

  /**
   * Returns the shortest step that cancels some values to first order, for a J of the given rank.
   */
  DMatrixRMaj newtonStep(DMatrixRMaj values, int rank) {
    return step(values, k -> k < rank ? 1 / singularValue(k) : 0);
  }

  /** Returns Levenberg and Marquardt's step, which needs no rank. */
  DMatrixRMaj dampedStep(DMatrixRMaj values, double damping) {
    return step(values, k -> singularValue(k) / (singularValue(k) * singularValue(k) + damping));
  }

  /** Projects onto the span of the equations' gradients. */
  DMatrixRMaj normalPart(DMatrixRMaj z, int rank) {
    return normal(filtered(normalCoordinates(z), k -> k < rank ? 1 : 0));
  }

  /** Returns the weights with which the equations' gradients add up to the normal part of z. */
  DMatrixRMaj multipliers(DMatrixRMaj z, int rank) {
    return scaled(
        backend.multiply(
            svd().u(), filtered(normalCoordinates(z), k -> k < rank ? 1 / singularValue(k) : 0)));
  }
}
