package org.tangentia.problems.internal;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;

/** An evaluation to which a subclass adds details and answers. */
public abstract class ForwardingEvaluation implements Evaluation {
  private final Evaluation base;

  public ForwardingEvaluation(Evaluation base) {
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
}
