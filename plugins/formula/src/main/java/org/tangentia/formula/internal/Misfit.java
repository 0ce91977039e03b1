package org.tangentia.formula.internal;

/** Says why an operator or a function cannot take its arguments. The parser adds the place. */
final class Misfit extends RuntimeException {
  private static final long serialVersionUID = 1;

  Misfit(String cause) {
    super(cause);
  }

  static void unless(boolean fits, String cause) {
    if (!fits) {
      throw new Misfit(cause);
    }
  }
}
