package org.tangentia.internal.evaluation;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Line;
import org.tangentia.spi.Trial;

/** A trial step whose retraction has no finite end. It passes no test. */
record FailedStep(Line line, double alpha) implements Trial {
  @Override
  public double change() {
    return Double.NaN;
  }

  @Override
  public boolean changesAtMost(double bound) {
    return false;
  }

  @Override
  public double slope() {
    return Double.NaN;
  }

  @Override
  public Iterate end() {
    throw new IllegalStateException("a step whose change is NaN has no end");
  }

  @Override
  public DMatrixRMaj transport(DMatrixRMaj v) {
    throw new IllegalStateException("a step whose change is NaN has no transport");
  }
}
