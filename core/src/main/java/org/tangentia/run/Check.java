package org.tangentia.run;

import java.util.SortedMap;

/** The outcome of one numerical check. Only Tangentia implements it. It is immutable. */
public interface Check {
  /** How a check ended. */
  enum Verdict {
    /** The law holds. */
    PASSED,
    /** The law is broken, or checking it threw. */
    FAILED,
    /** The law concerns an optional ability that is not offered, or rounding hides the answer. */
    SKIPPED
  }

  /** The law, such as "objective: gradient". */
  String name();

  /** How it ended. */
  Verdict verdict();

  /** What was measured. */
  String message();

  /** For a law that is judged by a slope in a log-log plot, the remainder at each step length. */
  SortedMap<Double, Double> remainders();
}
