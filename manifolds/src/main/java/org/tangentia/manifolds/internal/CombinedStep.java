package org.tangentia.manifolds.internal;

import java.util.Optional;
import java.util.function.BinaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Retraction;

/**
 * A step whose end is a linear combination XC + PD of the point and the direction. It offers the
 * map (U, V) ↦ UC + VD of {@link #combination}, unless that would be inaccurate and is given as
 * null.
 */
public final class CombinedStep implements Retraction.Step {
  private final DMatrixRMaj point;
  private final @Nullable BinaryOperator<DMatrixRMaj> combination;

  public CombinedStep(DMatrixRMaj point, @Nullable BinaryOperator<DMatrixRMaj> combination) {
    this.point = point;
    this.combination = combination;
  }

  @Override
  public DMatrixRMaj point() {
    return point;
  }

  @Override
  public Optional<BinaryOperator<DMatrixRMaj>> combination() {
    return Optional.ofNullable(combination);
  }
}
