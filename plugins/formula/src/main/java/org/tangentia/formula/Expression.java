package org.tangentia.formula;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ejml.data.DMatrix;
import org.tangentia.formula.internal.BuiltFormula;
import org.tangentia.formula.internal.syntax.Formula;
import org.tangentia.formula.internal.syntax.Printer;
import org.tangentia.formula.internal.syntax.Syntax;
import org.tangentia.formula.internal.syntax.Syntax.Kind;
import org.tangentia.spi.MatrixStack;

/**
 * A matrix expression in the variable X, which has automatic derivatives. It offers the whole
 * notation of formulas, and builds their graph with no text in between, so it may be of any size
 * and may share its parts. A user's function is an ordinary Java method. It is immutable. Shapes
 * and indices are checked when the optimizer is built.
 *
 * <pre>{@code
 * Expression x = Expression.variable("X");
 * builder.set("objective", x.transpose().times(Expression.data("A", a)).times(x).trace().asCost());
 * }</pre>
 */
public final class Expression {
  // Levels of precedence, from the loosest. They decide where the tree needs parentheses.
  private static final int RANGE = -1;
  private static final int SUM = 0;
  private static final int PRODUCT = 1;
  private static final int POWER = 2;
  private static final int ATOM = 3;

  private final Syntax syntax;
  private final int precedence;
  private final Bindings bindings;

  private Expression(Syntax syntax, int precedence, Bindings bindings) {
    this.syntax = syntax;
    this.precedence = precedence;
    this.bindings = bindings;
  }

  private static Expression leaf(Kind kind, String text, Bindings bindings) {
    return new Expression(Syntax.of(kind, text), ATOM, bindings);
  }

  /** Returns a node over some operands, which need no further parentheses. */
  private static Expression node(
      Kind kind, String text, int precedence, List<Expression> operands) {
    return new Expression(
        new Syntax(
            kind,
            text,
            operands.stream().map(operand -> operand.syntax).toList(),
            Syntax.NO_POSITION),
        precedence,
        operands.stream()
            .map(operand -> operand.bindings)
            .reduce(Bindings::merge)
            .orElseThrow(() -> new IllegalArgumentException("no operand is given")));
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
    return leaf(Kind.NAME, name, Bindings.NONE);
  }

  /**
   * Returns a dense or sparse matrix, which is not copied and must not change. A {@link
   * MatrixStack} has {@link #member members}.
   */
  public static Expression data(String name, DMatrix matrix) {
    return leaf(Kind.NAME, requireName(name), new Bindings(Map.of(name, matrix), Map.of()));
  }

  /** Returns a finite number. */
  public static Expression number(double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(value + " is not finite");
    }
    Expression size = leaf(Kind.NUMBER, Double.toString(Math.abs(value)), Bindings.NONE);
    return value < 0 ? size.negate() : size;
  }

  private static Expression whole(int value) {
    return leaf(Kind.NUMBER, Integer.toString(value), Bindings.NONE);
  }

  /** Returns the n × n identity. */
  public static Expression eye(int n) {
    return whole(n).call("eye");
  }

  /** Returns a matrix of ones. */
  public static Expression ones(int rows, int columns) {
    return whole(rows).call("ones", whole(columns));
  }

  /** Returns a matrix of zeros. */
  public static Expression zeros(int rows, int columns) {
    return whole(rows).call("zeros", whole(columns));
  }

  /** Returns the row first, first + 1, …, last. */
  public static Expression range(int first, int last) {
    return range(whole(first), whole(last));
  }

  /** Returns the same between numbers that depend on no variable. */
  public static Expression range(Expression first, Expression last) {
    return node(Kind.RANGE, ":", RANGE, List.of(first.bound(SUM), last.bound(SUM)));
  }

  /** Returns the same in steps of another length. */
  public static Expression range(Expression first, Expression step, Expression last) {
    return node(
        Kind.RANGE, ":", RANGE, List.of(first.bound(SUM), step.bound(SUM), last.bound(SUM)));
  }

  /** Returns the subscript for all rows, columns or entries. */
  public static Expression all() {
    return leaf(Kind.COLON, ":", Bindings.NONE);
  }

  /** Returns the last index, for use within a subscript. */
  public static Expression end() {
    return leaf(Kind.NAME, "end", Bindings.NONE);
  }

  /** Returns matrices side by side. */
  public static Expression row(Expression... pieces) {
    return node(Kind.ROW, "", ATOM, List.of(pieces));
  }

  /** Returns matrices one below the other. */
  public static Expression column(Expression... pieces) {
    return node(Kind.COLUMN, "", ATOM, List.of(pieces));
  }

  /**
   * Returns the sum of a term over an index. The term is built once, for all values of the index
   * together.
   *
   * @param values a range or a vector, which depends on no variable
   * @param term takes the index to the term
   */
  public static Expression sumOver(Expression values, UnaryOperator<Expression> term) {
    Expression index = leaf(Kind.ANONYMOUS_INDEX, "", Bindings.NONE);
    return node(Kind.FOR, "", ATOM, List.of(term.apply(index), index, values));
  }

  /** Returns this, in parentheses if it binds less tightly than the given level. */
  private Expression bound(int level) {
    return precedence < level ? node(Kind.GROUP, "", ATOM, List.of(this)) : this;
  }

  private List<Expression> followedBy(Expression... others) {
    return Stream.concat(Stream.of(this), Stream.of(others)).toList();
  }

  private Expression call(String function, Expression... others) {
    return node(Kind.BUILT_IN, function, ATOM, followedBy(others));
  }

  private Expression infix(String operator, int level, Expression other) {
    return node(Kind.OPERATOR, operator, level, List.of(bound(level), other.bound(level + 1)));
  }

  /**
   * Returns this under a name, which keeps the text short where it is used many times. It must not
   * contain the index of a sum around it.
   */
  public Expression named(String name) {
    Syntax definition = Syntax.of(Kind.DEFINITION, requireName(name), syntax);
    return leaf(Kind.NAME, name, bindings.merge(new Bindings(Map.of(), Map.of(name, definition))));
  }

  /** Returns the entries with the given indices. They count from 1, and go down the columns. */
  public Expression at(Expression indices) {
    return node(Kind.INDEX, "", ATOM, List.of(bound(ATOM), indices));
  }

  /** Returns the entries in the given rows and columns, which count from 1. */
  public Expression at(Expression rows, Expression columns) {
    return node(Kind.INDEX, "", ATOM, List.of(bound(ATOM), rows, columns));
  }

  /** Returns one entry, counting from 1 down the columns. */
  public Expression at(int index) {
    return at(whole(index));
  }

  /** Returns one entry, counting from 1. */
  public Expression at(int row, int column) {
    return at(whole(row), whole(column));
  }

  /** Returns the k-th matrix of a stack, counting from 1. */
  public Expression member(Expression k) {
    return node(Kind.MEMBER, "", ATOM, List.of(bound(ATOM), k));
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

  /** Returns a multiple. */
  public Expression times(double factor) {
    return times(number(factor));
  }

  /** Returns this times the inverse of a number or a square matrix. */
  public Expression over(Expression other) {
    return infix("/", PRODUCT, other);
  }

  /** Returns the Y with this · Y = right, or the least-squares solution if this is tall. */
  public Expression solve(Expression right) {
    return infix("\\", PRODUCT, right);
  }

  /** Returns the products of the entries. */
  public Expression timesEach(Expression other) {
    return infix(".*", PRODUCT, other);
  }

  /** Returns the quotients of the entries. */
  public Expression overEach(Expression other) {
    return infix("./", PRODUCT, other);
  }

  /** Returns −this. */
  public Expression negate() {
    return node(Kind.NEGATION, "-", PRODUCT, List.of(bound(POWER))).bound(ATOM);
  }

  /** Returns the transpose, which is conjugated if it is complex. */
  public Expression transpose() {
    return node(Kind.OPERATOR, "'", POWER, List.of(bound(POWER)));
  }

  /** Returns a power of a number, or a whole power of a square matrix. */
  public Expression power(double exponent) {
    return infix("^", POWER, number(exponent));
  }

  /** Returns a power of each entry. */
  public Expression powerEach(double exponent) {
    return powerEach(number(exponent));
  }

  /** Returns each entry to the power of the corresponding one. */
  public Expression powerEach(Expression exponents) {
    return infix(".^", POWER, exponents);
  }

  /** Returns the sum of the products of the entries. Those of this are conjugated. */
  public Expression dot(Expression other) {
    return call("dot", other);
  }

  /** Returns the trace. */
  public Expression trace() {
    return call("trace");
  }

  /** Returns the sum of all entries. */
  public Expression sum() {
    return call("sum");
  }

  /** Returns the sums down the columns, for the dimension 1, or along the rows, for 2. */
  public Expression sum(int dimension) {
    return call("sum", number(dimension));
  }

  /** Returns the Frobenius norm. */
  public Expression norm() {
    return call("norm");
  }

  /** Returns the p-norm of a vector. For p = 1, this may be any matrix. */
  public Expression norm(double p) {
    return call("norm", number(p));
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

  /** Returns log Σ exp along a dimension, as in {@link #sum(int)}. */
  public Expression logsumexp(int dimension) {
    return call("logsumexp", number(dimension));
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

  /** Returns the tangent of each entry. */
  public Expression tan() {
    return call("tan");
  }

  /** Returns the arcsine of each entry. */
  public Expression asin() {
    return call("asin");
  }

  /** Returns the arccosine of each entry. */
  public Expression acos() {
    return call("acos");
  }

  /** Returns the arctangent of each entry. */
  public Expression atan() {
    return call("atan");
  }

  /** Returns the hyperbolic sine of each entry. */
  public Expression sinh() {
    return call("sinh");
  }

  /** Returns the hyperbolic cosine of each entry. */
  public Expression cosh() {
    return call("cosh");
  }

  /** Returns the inverse hyperbolic sine of each entry. */
  public Expression asinh() {
    return call("asinh");
  }

  /** Returns the inverse hyperbolic cosine of each entry. */
  public Expression acosh() {
    return call("acosh");
  }

  /** Returns the inverse hyperbolic tangent of each entry. */
  public Expression atanh() {
    return call("atanh");
  }

  /** Returns log(1 + a) of each entry. */
  public Expression log1p() {
    return call("log1p");
  }

  /** Returns exp(a) − 1 of each entry. */
  public Expression expm1() {
    return call("expm1");
  }

  /** Returns the error function of each entry. */
  public Expression erf() {
    return call("erf");
  }

  /** Returns 1/(1 + exp(−a)) of each entry. */
  public Expression sigmoid() {
    return call("sigmoid");
  }

  /** Returns the real part of each entry. */
  public Expression real() {
    return call("real");
  }

  /** Returns the imaginary part of each entry. */
  public Expression imag() {
    return call("imag");
  }

  /** Returns the complex conjugate of each entry. */
  public Expression conj() {
    return call("conj");
  }

  /** Returns the complex argument of each entry. */
  public Expression angle() {
    return call("angle");
  }

  /** Returns the mean of all entries. */
  public Expression mean() {
    return call("mean");
  }

  /** Returns the means along a dimension, as in {@link #sum(int)}. */
  public Expression mean(int dimension) {
    return call("mean", number(dimension));
  }

  /** Returns the largest entry. */
  public Expression max() {
    return call("max");
  }

  /** Returns the largest entries along a dimension, as in {@link #sum(int)}. */
  public Expression max(int dimension) {
    return call("max", leaf(Kind.EMPTY, "", Bindings.NONE), whole(dimension));
  }

  /** Returns the larger of each pair of entries. */
  public Expression max(Expression other) {
    return call("max", other);
  }

  /** Returns the smallest entry. */
  public Expression min() {
    return call("min");
  }

  /** Returns the smallest entries along a dimension, as in {@link #sum(int)}. */
  public Expression min(int dimension) {
    return call("min", leaf(Kind.EMPTY, "", Bindings.NONE), whole(dimension));
  }

  /** Returns the smaller of each pair of entries. */
  public Expression min(Expression other) {
    return call("min", other);
  }

  /** Returns the lower triangle, with zeros above it. */
  public Expression tril() {
    return call("tril");
  }

  /** Returns the entries on and below a diagonal; 0 is the main one, and 1 is above it. */
  public Expression tril(int diagonal) {
    return call("tril", number(diagonal));
  }

  /** Returns the upper triangle, with zeros below it. */
  public Expression triu() {
    return call("triu");
  }

  /** Returns the entries on and above a diagonal, numbered as in {@link #tril(int)}. */
  public Expression triu(int diagonal) {
    return call("triu", number(diagonal));
  }

  /** Returns the upper Cholesky factor of a positive definite matrix. */
  public Expression chol() {
    return call("chol");
  }

  /** Returns the eigenvalues of a symmetric or Hermitian matrix, as an ascending column. */
  public Expression eig() {
    return call("eig");
  }

  /** Returns the singular values, as a descending column. */
  public Expression svd() {
    return call("svd");
  }

  /** Returns the complex matrix whose real and imaginary parts this holds in alternate columns. */
  public Expression complex() {
    return call("complex");
  }

  /** Returns this + i · imaginary. */
  public Expression complex(Expression imaginary) {
    return call("complex", imaginary);
  }

  /** Returns the number of entries. */
  public Expression numel() {
    return call("numel");
  }

  /** Returns the number of rows, for the dimension 1, or of columns, for 2. */
  public Expression size(int dimension) {
    return call("size", number(dimension));
  }

  /** Returns the p-norms along a dimension, as in {@link #sum(int)}. */
  public Expression vecnorm(double p, int dimension) {
    return call("vecnorm", number(p), number(dimension));
  }

  /** Returns the same entries, taken by columns, in another shape. */
  public Expression reshape(int rows, int columns) {
    return call("reshape", number(rows), number(columns));
  }

  /** Returns the angle of each point (x, this). */
  public Expression atan2(Expression x) {
    return call("atan2", x);
  }

  /** Returns Huber's loss of each entry, which is a squared residual. */
  public Expression huber(Expression threshold) {
    return call("huber", threshold);
  }

  /** Returns the Cauchy loss of each entry, which is a squared residual. */
  public Expression cauchy(Expression threshold) {
    return call("cauchy", threshold);
  }

  /** Returns the Kronecker product. */
  public Expression kron(Expression other) {
    return call("kron", other);
  }

  /** Returns the geodesic distance to another point, on the manifold of this variable. */
  public Expression dist(Expression other) {
    return call("dist", other);
  }

  /** Returns the cross product. */
  public Expression cross(Expression other) {
    return call("cross", other);
  }

  /** Returns the value for the key {@code objective}. This must be 1 × 1. */
  public Map<String, Object> asCost() {
    return settings("cost");
  }

  /** Returns the constraint this ≤ other, as the value for a key {@code constraints.NAME}. */
  public Map<String, Object> atMost(Expression other) {
    return node(Kind.RELATION, "<=", RANGE, List.of(this, other)).settings("relation");
  }

  /** Returns the constraint this ≥ other. */
  public Map<String, Object> atLeast(Expression other) {
    return other.atMost(this);
  }

  /** Returns the constraint this = other. */
  public Map<String, Object> equalTo(Expression other) {
    return node(Kind.RELATION, "==", RANGE, List.of(this, other)).settings("relation");
  }

  private Map<String, Object> settings(String key) {
    String text = toString();
    Formula formula = new Formula(List.copyOf(bindings.definitions().values()), syntax, syntax);
    return Map.of(
        "type",
        "formula",
        key,
        text,
        "data",
        bindings.data(),
        "expression",
        new BuiltFormula(formula, text));
  }

  /**
   * The formula as text, after its named parts. A text of more than a million characters is cut.
   */
  @Override
  public String toString() {
    return Printer.print(
        Stream.concat(bindings.definitions().values().stream(), Stream.of(syntax)).toList(),
        Printer.LONGEST_TEXT);
  }
}
