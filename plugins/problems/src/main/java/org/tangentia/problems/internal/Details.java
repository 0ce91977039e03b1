package org.tangentia.problems.internal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;

/** Builds the values of {@code Evaluation.details}, which a run reports beside its result. */
public final class Details {
  private Details() {}

  /** Returns a modifiable map of alternating names and values, which keeps their order. */
  public static Map<String, Object> inOrder(Object... pairs) {
    Map<String, Object> details = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      details.put(pairs[i].toString(), pairs[i + 1]);
    }
    return details;
  }

  /** Returns the entries of a matrix, by rows. */
  public static List<Double> list(DMatrixRMaj a) {
    return Arrays.stream(a.data, 0, a.getNumElements()).boxed().toList();
  }
}
