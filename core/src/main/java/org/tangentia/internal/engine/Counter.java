package org.tangentia.internal.engine;

/** The kinds of work that a run counts. */
@SuppressWarnings("EnumOrdinal") // The array never leaves one run; a checkpoint goes by name.
enum Counter {
  ITERATIONS,
  BACKTRACKS,
  TRIALS,
  RETRACTIONS,
  AMBIENT_EVALUATIONS,
  COST_EVALUATIONS,
  GRADIENT_EVALUATIONS,
  HESSIAN_PRODUCTS,
  MATRIX_PRODUCTS;

  /** Returns this count from an array that has one entry for each counter. */
  long in(long[] counts) {
    return counts[ordinal()];
  }

  void add(long[] counts, long amount) {
    counts[ordinal()] += amount;
  }
}
