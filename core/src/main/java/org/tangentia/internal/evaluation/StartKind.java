package org.tangentia.internal.evaluation;

/** Where the start of a run has come from. That decides how much the stopping test trusts it. */
public enum StartKind {
  /** From the user, or from a rule of the objective. Its symmetry may lead into a saddle. */
  GIVEN,
  /** Drawn at random, so it is no minimum, and leads into a saddle with probability 0. */
  RANDOM,
  /** From the objective's own method, so it is likely to be a minimum already. */
  WARM
}
