package org.tangentia.problems.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;

/** An evaluation to which a subclass adds details and answers. */
abstract class Explained implements Evaluation {
  private final Evaluation base;

  Explained(Evaluation base) {
    this.base = base;
  }

  @Override
  public double value() {
    return base.value();
  }

  @Override
  public DMatrixRMaj gradient() {
    return base.gradient();
  }

  @Override
  public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
    return base.hessian();
  }

  @Override
  public Optional<LineModel> along(DMatrixRMaj p) {
    return base.along(p);
  }

  /** Returns names and values, in this order. */
  static Map<String, Object> inOrder(Object... pairs) {
    Map<String, Object> details = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      details.put(pairs[i].toString(), pairs[i + 1]);
    }
    return details;
  }
}
