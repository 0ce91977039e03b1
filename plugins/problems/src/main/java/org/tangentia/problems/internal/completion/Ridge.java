package org.tangentia.problems.internal.completion;

import java.util.Arrays;

/** The weights of ½(‖L‖² + ‖R‖²) and of ½(‖a‖² + ‖b‖²) in the cost. */
record Ridge(double factors, double biases) {
  static final Ridge NONE = new Ridge(0, 0);

  /** Returns the weight of each column of a point. */
  double[] byColumn(FactorLayout layout) {
    double[] weights = new double[layout.width()];
    Arrays.setAll(weights, j -> j < layout.rank() ? factors : biases);
    return weights;
  }
}
