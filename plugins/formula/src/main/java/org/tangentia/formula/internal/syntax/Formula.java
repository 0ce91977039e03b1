package org.tangentia.formula.internal.syntax;

import java.util.List;

/**
 * A whole formula.
 *
 * @param result the last statement: the cost, or a relation
 * @param start the node at which an error in the result as a whole points
 */
public record Formula(List<Syntax> definitions, Syntax result, Syntax start) {}
