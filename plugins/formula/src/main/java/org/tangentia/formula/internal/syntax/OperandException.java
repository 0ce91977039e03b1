package org.tangentia.formula.internal.syntax;

/** Says why an operator or a function cannot take its arguments. The parser adds the place. */
final class OperandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  OperandException(String cause) {
    super(cause);
  }

  static void require(boolean fits, String cause) {
    if (!fits) {
      throw new OperandException(cause);
    }
  }
}
