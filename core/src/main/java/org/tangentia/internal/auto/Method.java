package org.tangentia.internal.auto;

import java.util.Locale;

/** The solvers among which {@code auto} chooses. Their names are part of the checkpoint format. */
enum Method {
  SQP,
  INTERIOR_POINT,
  PROJECTED_DESCENT,
  AUGMENTED_LAGRANGIAN,
  GRADIENT_SAMPLING,
  CMA_ES,
  LEVENBERG_MARQUARDT,
  DESCENT,
  EXACT_TRUST_REGION,
  TRUST_REGION;

  private final String solverName = name().toLowerCase(Locale.ROOT).replace('_', '-');

  String solverName() {
    return solverName;
  }
}
