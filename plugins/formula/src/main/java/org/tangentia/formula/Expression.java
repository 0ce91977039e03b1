package org.tangentia.formula;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.ejml.data.DMatrix;

/**
 * A matrix expression in the variable X. It is immutable, and stands for its text, so it has the
 * meaning and the limits of that text. Shapes are checked when the optimizer is built.
 *
 * <pre>{@code
 * Expression x = Expression.variable("X");
 * builder.set("objective", x.transpose().times(Expression.data("A", a)).times(x).trace().asCost());
 * }</pre>
 */
public final class Expression {
  // Levels of precedence, from the loosest. They decide where the text needs parentheses.
  private static final int RELATION = -1;
  private static final int SUM = 0;
  private static final int PRODUCT = 1;
  private static final int ATOM = 2;

  private final String text;
  private final int precedence;
  private final Map<String, DMatrix> data;
  private final Map<String, String> definitions;

  private Expression(
      String text, int precedence, Map<String, DMatrix> data, Map<String, String> definitions) {
    this.text = text;
    this.precedence = precedence;
    this.data = data;
    this.definitions = definitions;
  }

  private static Expression atom(String text) {
    return new Expression(text, ATOM, Map.of(), Map.of());
  }

  private static String requireName(String name) {
    if (!name.matches("[A-Za-z]\\w*")) {
      throw new IllegalArgumentException(
          "'" + name + "' is not a letter followed by letters, digits and underscores");
    }
    return name;
  }

  /**
   * Returns X, or a part of a product manifold by its name, which may be nested: {@code
   * pose.rotation}.
   */
  public static Expression variable(String name) {
    for (String segment : name.split("\\.", -1)) {
      requireName(segment);
    }
    return atom(name);
  }

  /** Returns a dense or sparse matrix, which is not copied and must not change. */
  public static Expression data(String name, DMatrix matrix) {
    return new Expression(requireName(name), ATOM, Map.of(name, matrix), Map.of());
  }

  /** Returns a finite number. */
  public static Expression number(double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(value + " is not finite");
    }
    return atom(value < 0 ? "(" + value + ")" : Double.toString(Math.abs(value)));
  }

  /** Returns the n × n identity. */
  public static Expression eye(int n) {
    return atom("eye(" + n + ")");
  }

  /** Returns a matrix of ones. */
  public static Expression ones(int rows, int columns) {
    return atom("ones(" + rows + ", " + columns + ")");
  }

  /** Returns the text, in parentheses if it binds less tightly than the given level. */
  private String operandText(int level) {
    return precedence < level ? "(" + text + ")" : text;
  }

  private Expression withText(String newText) {
    return new Expression(newText, ATOM, data, definitions);
  }

  private Expression call(String function) {
    return withText(function + "(" + text + ")");
  }

  private Expression join(Expression other, String newText, int level) {
    return new Expression(
        newText, level, merge(data, other.data), merge(definitions, other.definitions));
  }

  private Expression infix(String operator, int level, Expression other) {
    return join(
        other, operandText(level) + " " + operator + " " + other.operandText(level + 1), level);
  }

  private static <T> Map<String, T> merge(Map<String, T> first, Map<String, T> second) {
    Map<String, T> both = new LinkedHashMap<>(first);
    second.forEach(
        (name, value) -> {
          T earlier = both.put(name, value);
          if (earlier != null && !earlier.equals(value)) {
            throw new IllegalArgumentException("two different things are named " + name);
          }
        });
    return both;
  }

  /** Returns this under a name, which keeps the text short where it is used many times. */
  public Expression named(String name) {
    return new Expression(requireName(name), ATOM, data, merge(definitions, Map.of(name, text)));
  }

  /** Returns this + other. */
  public Expression plus(Expression other) {
    return infix("+", SUM, other);
  }

  /** Returns this − other. */
  public Expression minus(Expression other) {
    return infix("-", SUM, other);
  }

  /** Returns the matrix product, or the product with a number. */
  public Expression times(Expression other) {
    return infix("*", PRODUCT, other);
  }

  /** Returns this times the inverse of a number or a square matrix. */
  public Expression over(Expression other) {
    return infix("/", PRODUCT, other);
  }

  /** Returns the products of the entries. */
  public Expression timesEach(Expression other) {
    return infix(".*", PRODUCT, other);
  }

  /** Returns the quotients of the entries. */
  public Expression overEach(Expression other) {
    return infix("./", PRODUCT, other);
  }

  /** Returns a multiple. */
  public Expression times(double factor) {
    return times(number(factor));
  }

  /** Returns −this. */
  public Expression negate() {
    return withText("(-" + operandText(ATOM) + ")");
  }

  /** Returns the transpose. */
  public Expression transpose() {
    return withText(operandText(ATOM) + "'");
  }

  /** Returns a power of a number, or a whole power of a square matrix. */
  public Expression power(double exponent) {
    return withText(operandText(ATOM) + "^" + number(exponent));
  }

  /** Returns a power of each entry. */
  public Expression powerEach(double exponent) {
    return withText(operandText(ATOM) + " .^" + number(exponent));
  }

  /** Returns the sum of the products of the entries. */
  public Expression dot(Expression other) {
    return join(other, "dot(" + text + ", " + other.text + ")", ATOM);
  }

  /** Returns the trace. */
  public Expression trace() {
    return call("trace");
  }

  /** Returns the sum of all entries. */
  public Expression sum() {
    return call("sum");
  }

  /** Returns the Frobenius norm. */
  public Expression norm() {
    return call("norm");
  }

  /** Returns the determinant. */
  public Expression det() {
    return call("det");
  }

  /** Returns the logarithm of a positive determinant. */
  public Expression logdet() {
    return call("logdet");
  }

  /** Returns the inverse. */
  public Expression inv() {
    return call("inv");
  }

  /** Returns a square matrix's diagonal as a column, or a vector as a diagonal matrix. */
  public Expression diag() {
    return call("diag");
  }

  /** Returns the symmetric part. */
  public Expression sym() {
    return call("sym");
  }

  /** Returns the exponential of each entry. */
  public Expression exp() {
    return call("exp");
  }

  /** Returns the logarithm of each entry. */
  public Expression log() {
    return call("log");
  }

  /** Returns the square root of each entry. */
  public Expression sqrt() {
    return call("sqrt");
  }

  /** Returns the absolute value of each entry. */
  public Expression abs() {
    return call("abs");
  }

  /** Returns the sine of each entry. */
  public Expression sin() {
    return call("sin");
  }

  /** Returns the cosine of each entry. */
  public Expression cos() {
    return call("cos");
  }

  /** Returns the hyperbolic tangent of each entry. */
  public Expression tanh() {
    return call("tanh");
  }

  /** Returns log(1 + exp) of each entry, without overflow. */
  public Expression softplus() {
    return call("softplus");
  }

  /** Returns log Σ exp of all entries, without overflow. */
  public Expression logsumexp() {
    return call("logsumexp");
  }

  /** Returns the exponential of a symmetric matrix. */
  public Expression expm() {
    return call("expm");
  }

  /** Returns the logarithm of a positive definite matrix. */
  public Expression logm() {
    return call("logm");
  }

  /** Returns the square root of a positive definite matrix. */
  public Expression sqrtm() {
    return call("sqrtm");
  }

  /** Returns the value for the key {@code objective}. This must be 1 × 1. */
  public Map<String, Object> asCost() {
    return settings("cost");
  }

  /** Returns the constraint this ≤ other, as the value for a key {@code constraints.NAME}. */
  public Map<String, Object> atMost(Expression other) {
    return infix("<=", RELATION, other).settings("relation");
  }

  /** Returns the constraint this ≥ other. */
  public Map<String, Object> atLeast(Expression other) {
    return other.atMost(this);
  }

  /** Returns the constraint this = other. */
  public Map<String, Object> equalTo(Expression other) {
    return infix("==", RELATION, other).settings("relation");
  }

  private Map<String, Object> settings(String key) {
    return Map.of("type", "formula", key, toString(), "data", data);
  }

  /** The formula, after its named parts. */
  @Override
  public String toString() {
    return definitions.entrySet().stream()
            .map(line -> line.getKey() + " = " + line.getValue() + "; ")
            .collect(Collectors.joining())
        + text;
  }
}
