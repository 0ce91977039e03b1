package org.tangentia.formula.internal;

import org.tangentia.formula.internal.syntax.Formula;

/**
 * A formula from {@code Expression}, with the text that stands for it in messages and checkpoints.
 */
public record BuiltFormula(Formula formula, String text) {
  @Override
  public String toString() {
    return "a Java object";
  }
}
