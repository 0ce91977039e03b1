package org.tangentia.formula.internal.translation;

/**
 * Says why an operator or function cannot take its operands, most often because of their shapes.
 * The translator adds the position in the text.
 */
final class OperandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  OperandException(String cause) {
    super(cause);
  }

  static void require(boolean condition, String cause) {
    if (!condition) {
      throw new OperandException(cause);
    }
  }
}
