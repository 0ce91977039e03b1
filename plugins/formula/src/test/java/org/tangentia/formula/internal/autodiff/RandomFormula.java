package org.tangentia.formula.internal.autodiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.simple.SimpleMatrix;
import org.tangentia.formula.internal.Fixture;
import org.tangentia.spi.MatrixStack;

/**
 * A random formula in a 3 × 3 matrix X, as its text and as a plain evaluation by EJML that shares
 * no code with the product. Any form may stand within a sum over an index, where it works on all
 * terms at once.
 */
record RandomFormula(String text, Reference reference) {
  /** Takes X and the index of the innermost sum, from 1, to the value. */
  interface Reference {
    SimpleMatrix at(SimpleMatrix x, int k);
  }

  private static final SimpleMatrix A = matrix(3, 3, 1);
  private static final SimpleMatrix S =
      SimpleMatrix.wrap(new DMatrixRMaj(Fixture.sparse(Fixture.gaussian(3, 3, 3))));
  private static final SimpleMatrix V = matrix(3, 1, 4);
  private static final SimpleMatrix STACK = matrix(9, 3, 5);
  private static final SimpleMatrix WIDE = matrix(3, 30, 6);
  private static final SimpleMatrix EYE = SimpleMatrix.identity(3);
  private static final SimpleMatrix SPREAD = SimpleMatrix.diag(7, 14, 21);
  private static final int[] ORDER = {3, 1, 1};

  static final Map<String, Object> DATA =
      Map.of(
          "A",
          A.getDDRM(),
          "S",
          Fixture.sparse(Fixture.gaussian(3, 3, 3)),
          "v",
          V.getDDRM(),
          "T",
          new MatrixStack(STACK.getDDRM(), 3),
          "W",
          WIDE.getDDRM(),
          "D",
          SPREAD.getDDRM(),
          "p",
          List.of(3, 1, 1));

  /** Functions for the texts. In the matrices that they make, the eigenvalues lie apart. */
  static final String DEFINITIONS =
      "spd(a) = D + sym(sin(a)); hpd(a) = D + sym(complex(sin(a), cos(a)))/2; twice(a, b) = a + 2*b; rows(a, i) = a(i, :); entry(a, i) = a(i); gram(a) = a'*a; ";

  /**
   * M stands for a 3 × 3 matrix, and N for a number. Each form is smooth for almost all of them.
   */
  private record Form(String text, BinaryOperator<SimpleMatrix> value) {}

  private static Form of(String text, UnaryOperator<SimpleMatrix> value) {
    return new Form(text, (a, b) -> value.apply(a));
  }

  private static Form each(String text, DoubleUnaryOperator f) {
    return of(text, a -> map(a, f));
  }

  private static Form pairs(String text, DoubleBinaryOperator f) {
    return new Form(text, (a, b) -> table((i, j) -> f.applyAsDouble(a.get(i, j), b.get(i, j))));
  }

  private static Form number(String text, ToDoubleFunction<SimpleMatrix> value) {
    return of(text, a -> SimpleMatrix.diag(value.applyAsDouble(a)));
  }

  private static final List<Form> MATRICES =
      List.of(
          pairs("M + M", (a, b) -> a + b),
          pairs("M - M", (a, b) -> a - b),
          pairs("twice(M, M)/2", (a, b) -> a / 2 + b),
          pairs("M.*M", (a, b) -> a * b),
          pairs("M./(2 + cos(M))", (a, b) -> a / (2 + Math.cos(b))),
          pairs("(2 + cos(M)).^tanh(M)", (a, b) -> Math.pow(2 + Math.cos(a), Math.tanh(b))),
          pairs("max(M, M + 0.37)", (a, b) -> Math.max(a, b + 0.37)),
          pairs("min(M, M + 0.37)", (a, b) -> Math.min(a, b + 0.37)),
          pairs("atan2(M, 2 + sin(M))", (a, b) -> Math.atan2(a, 2 + Math.sin(b))),
          pairs("abs(complex(M, 2 + sin(M)))", (a, b) -> Math.hypot(a, 2 + Math.sin(b))),
          pairs("imag(exp(complex(sin(M), M)))", (a, b) -> Math.exp(Math.sin(a)) * Math.sin(b)),
          pairs("real(conj(complex(M, 1)) ./ complex(2, M))", (a, b) -> (2 * a - b) / (4 + b * b)),
          pairs(
              "imag(complex(sin(M), cos(M)).^3)",
              (a, b) -> 3 * Math.pow(Math.sin(a), 2) * Math.cos(b) - Math.pow(Math.cos(b), 3)),
          each("-M", a -> -a),
          each("M.^3/9", a -> a * a * a / 9),
          each("exp(sin(M))", a -> Math.exp(Math.sin(a))),
          each("softplus(M)", a -> Math.log(1 + Math.exp(a))),
          each("sigmoid(M)", a -> 1 / (1 + Math.exp(-a))),
          each("log(1 + M.^2)", a -> Math.log(1 + a * a)),
          each("sqrt(1 + M.^2)", a -> Math.hypot(1, a)),
          each("abs(2 + sin(M))", a -> 2 + Math.sin(a)),
          each("tan(sin(M))", a -> Math.tan(Math.sin(a))),
          each("asin(sin(M)/2)", a -> Math.asin(Math.sin(a) / 2)),
          each("acos(sin(M)/2)", a -> Math.acos(Math.sin(a) / 2)),
          each("sinh(atan(M))", a -> Math.sinh(Math.atan(a))),
          each("cosh(sin(M))", a -> Math.cosh(Math.sin(a))),
          each("asinh(M)", a -> Math.log(a + Math.hypot(1, a))),
          each(
              "acosh(3 + sin(M))",
              a -> Math.log(3 + Math.sin(a) + Math.sqrt(Math.pow(3 + Math.sin(a), 2) - 1))),
          each("atanh(sin(M)/2)", a -> Math.log((2 + Math.sin(a)) / (2 - Math.sin(a))) / 2),
          each("log1p(M.^2)", a -> Math.log(1 + a * a)),
          each("expm1(sin(M))", a -> Math.exp(Math.sin(a)) - 1),
          each("erf(2*sin(M))", a -> erf(2 * Math.sin(a))),
          each("huber(M.^2, 0.7)", a -> Math.abs(a) <= 0.7 ? a * a : 1.4 * Math.abs(a) - 0.49),
          each("cauchy(M.^2, 0.7)", a -> 0.49 * Math.log(1 + a * a / 0.49)),
          new Form("M*M/3", (a, b) -> a.mult(b).divide(3)),
          new Form("N*M", (a, b) -> b.scale(a.get(0))),
          new Form("M - N", (a, b) -> a.minus(b.get(0))),
          new Form("spd(M) \\ M", (a, b) -> spd(a).solve(b)),
          new Form(
              "[rows(M, 1:2); rows(M, 3)]", (a, b) -> table((i, j) -> (i < 2 ? a : b).get(i, j))),
          new Form(
              "cross(M, M)",
              (a, b) ->
                  table(
                      (i, j) ->
                          a.get((i + 1) % 3, j) * b.get((i + 2) % 3, j)
                              - a.get((i + 2) % 3, j) * b.get((i + 1) % 3, j))),
          new Form(
              "kron(sum(M, 2), mean(M, 1))",
              (a, b) ->
                  table((i, j) -> a.getRow(i).elementSum() * b.getColumn(j).elementSum() / 3)),
          new Form(
              "imag(complex(M, A)' * complex(A, M))",
              (a, b) -> a.transpose().mult(b).minus(A.transpose().mult(A))),
          of("M'", SimpleMatrix::transpose),
          of("M + v", a -> table((i, j) -> a.get(i, j) + V.get(i))),
          of("v'.*M", a -> table((i, j) -> a.get(i, j) * V.get(j))),
          of("sin(M).^p", a -> table((i, j) -> Math.pow(Math.sin(a.get(i, j)), ORDER[i]))),
          of("(M/3)^2", a -> a.mult(a).divide(9)),
          of("M*v*v'", a -> a.mult(V).mult(V.transpose())),
          of("W*sin(W'*M)/9", a -> WIDE.mult(map(WIDE.transpose().mult(a), Math::sin)).divide(9)),
          of("S.*M", a -> S.elementMult(a)),
          of("S*M", a -> S.mult(a)),
          of("diag(diag(M))", a -> a.elementMult(EYE)),
          of("tril(M)", a -> table((i, j) -> j <= i ? a.get(i, j) : 0)),
          of("triu(M, 1)", a -> table((i, j) -> j > i ? a.get(i, j) : 0)),
          of("rows(M, p)", a -> table((i, j) -> a.get(ORDER[i] - 1, j))),
          of("reshape(reshape(M, 1, 9)', 3, 3)'", SimpleMatrix::transpose),
          of(
              "A + logsumexp(M, 1)",
              a ->
                  table(
                      (i, j) -> A.get(i, j) + Math.log(a.getColumn(j).elementExp().elementSum()))),
          of(
              "A + vecnorm(2 + sin(M), 2, 2)",
              a -> table((i, j) -> A.get(i, j) + map(a, t -> 2 + Math.sin(t)).getRow(i).normF())),
          of("9*inv(D + sin(M))", a -> SPREAD.plus(map(a, Math::sin)).invert().scale(9)),
          of("expm(spd(M)/20)", a -> spectral(spd(a), t -> Math.exp(t / 20))),
          of("logm(spd(M))", a -> spectral(spd(a), Math::log)),
          of("sqrtm(spd(M))", a -> spectral(spd(a), Math::sqrt)),
          of("chol(spd(M))", a -> cholesky(spd(a))),
          of(
              "A + eig(spd(M))/9",
              a -> table((i, j) -> A.get(i, j) + spd(a).svd().getSingleValue(2 - i) / 9)),
          of(
              "A + svd([D + sin(M), A])/9",
              a ->
                  table(
                      (i, j) ->
                          A.get(i, j)
                              + SPREAD
                                      .plus(map(a, Math::sin))
                                      .concatColumns(A)
                                      .svd()
                                      .getSingleValue(i)
                                  / 9)),
          of(
              "A + eig(hpd(M))/9",
              a -> table((i, j) -> A.get(i, j) + hpd(a).svd().getSingleValue(4 - 2 * i) / 9)),
          of("imag(inv(hpd(M)))*99", a -> hpd(a).invert().extractMatrix(3, 6, 0, 3).scale(99)),
          of("imag(gram(chol(hpd(M))))", a -> hpd(a).extractMatrix(3, 6, 0, 3)));

  private static final List<Form> NUMBERS =
      List.of(
          number("trace(M)", SimpleMatrix::trace),
          number("trace(M*A*A)/3", a -> a.mult(A).mult(A).trace() / 3),
          number("mean(M)", a -> a.elementSum() / 9),
          number("norm(2 + sin(M))", a -> map(a, t -> 2 + Math.sin(t)).normF()),
          number("norm(2 + sin(M), 1)/9", a -> map(a, t -> 2 + Math.sin(t)).elementSum() / 9),
          number(
              "norm(reshape(2 + sin(M), [], 1), 3)",
              a -> Math.cbrt(map(a, t -> Math.pow(2 + Math.sin(t), 3)).elementSum())),
          number("norm(M)^2/9", a -> a.normF() * a.normF() / 9),
          number("v'*M*v", a -> V.dot(a.mult(V))),
          number("det(D + sin(M))/2000", a -> SPREAD.plus(map(a, Math::sin)).determinant() / 2000),
          number("logdet(D + sin(M))", a -> Math.log(SPREAD.plus(map(a, Math::sin)).determinant())),
          number("real(logdet(hpd(M)))", a -> Math.log(hpd(a).determinant()) / 2),
          number(
              "imag(det(complex(D, tril(M))))/300",
              a ->
                  (294 * a.get(0, 0)
                          + 147 * a.get(1, 1)
                          + 98 * a.get(2, 2)
                          - a.get(0, 0) * a.get(1, 1) * a.get(2, 2))
                      / 300),
          number("logsumexp(M)", a -> Math.log(a.elementExp().elementSum())),
          number("max(M + A)", a -> a.plus(A).elementMax()),
          number("entry(M, 2)", a -> a.get(1, 0)),
          new Form("dot(M, M)/3", (a, b) -> SimpleMatrix.diag(a.elementMult(b).elementSum() / 3)),
          new Form("N + N", SimpleMatrix::plus),
          new Form("N*N", SimpleMatrix::mult));

  private static final List<RandomFormula> LEAVES =
      List.of(
          new RandomFormula("X", (x, k) -> x),
          new RandomFormula("X", (x, k) -> x),
          new RandomFormula("A", (x, k) -> A),
          new RandomFormula("S", (x, k) -> S),
          new RandomFormula("eye(3)", (x, k) -> EYE),
          new RandomFormula("X(end:-1:1, :)", (x, k) -> table((i, j) -> x.get(2 - i, j))));

  private static final List<RandomFormula> LEAVES_IN_A_SUM =
      List.of(
          new RandomFormula("T{k}*X", (x, k) -> STACK.rows(3 * k - 3, 3 * k).mult(x)),
          new RandomFormula(
              "X(:, k)*X(p(k), :)", (x, k) -> x.getColumn(k - 1).mult(x.getRow(ORDER[k - 1] - 1))),
          new RandomFormula("X/k + S(k, 2)", (x, k) -> x.divide(k).plus(S.get(k - 1, 1))));

  /** Draws a matrix, for the kind M, or a number. */
  static RandomFormula draw(char kind, int depth, boolean inSum, Random random) {
    if (depth == 0) {
      List<RandomFormula> leaves = inSum && random.nextBoolean() ? LEAVES_IN_A_SUM : LEAVES;
      RandomFormula leaf = leaves.get(random.nextInt(leaves.size()));
      return kind == 'M'
          ? leaf
          : new RandomFormula(
              "trace(" + leaf.text + ")",
              (x, k) -> SimpleMatrix.diag(leaf.reference.at(x, k).trace()));
    }
    if (random.nextInt(6) == 0) {
      // An inner sum runs up to the index of the outer one, which its own index then hides.
      RandomFormula term = draw(kind, depth - 1, true, random);
      return new RandomFormula(
          "sum(" + term.text + " for k = 1:" + (inSum ? "k" : "3") + ")/2",
          (x, outer) ->
              IntStream.rangeClosed(1, inSum ? outer : 3)
                  .mapToObj(k -> term.reference.at(x, k))
                  .reduce(SimpleMatrix::plus)
                  .orElseThrow()
                  .divide(2));
    }
    List<Form> forms = kind == 'N' ? NUMBERS : MATRICES;
    Form form = forms.get(random.nextInt(forms.size()));
    List<RandomFormula> operands = new ArrayList<>();
    String text =
        Pattern.compile("[MN]")
            .matcher(form.text)
            .replaceAll(
                hole -> {
                  operands.add(
                      draw(
                          hole.group().charAt(0),
                          random.nextInt(4) == 0 ? 0 : depth - 1,
                          inSum,
                          random));
                  return Matcher.quoteReplacement(
                      "(" + operands.get(operands.size() - 1).text + ")");
                });
    return new RandomFormula(
        text,
        (x, k) -> {
          SimpleMatrix first = operands.get(0).reference.at(x, k);
          return form.value.apply(
              first, operands.size() == 1 ? first : operands.get(1).reference.at(x, k));
        });
  }

  private static SimpleMatrix matrix(int rows, int columns, long seed) {
    return SimpleMatrix.wrap(Fixture.gaussian(rows, columns, seed));
  }

  private static SimpleMatrix table(ToDoubleBiFunction<Integer, Integer> entry) {
    return new SimpleMatrix(
        3,
        3,
        true,
        IntStream.range(0, 9).mapToDouble(e -> entry.applyAsDouble(e / 3, e % 3)).toArray());
  }

  private static SimpleMatrix map(SimpleMatrix a, DoubleUnaryOperator f) {
    SimpleMatrix result = new SimpleMatrix(a.getNumRows(), a.getNumCols());
    Arrays.setAll(
        result.getDDRM().data, e -> f.applyAsDouble(a.get(e / a.getNumCols(), e % a.getNumCols())));
    return result;
  }

  private static SimpleMatrix spd(SimpleMatrix a) {
    return table((i, j) -> SPREAD.get(i, j) + (Math.sin(a.get(i, j)) + Math.sin(a.get(j, i))) / 2);
  }

  /** The real form of the Hermitian matrix, which has each eigenvalue twice. */
  private static SimpleMatrix hpd(SimpleMatrix a) {
    SimpleMatrix re = spd(a).plus(SPREAD).divide(2);
    SimpleMatrix im = table((i, j) -> (Math.cos(a.get(i, j)) - Math.cos(a.get(j, i))) / 4);
    return re.concatColumns(im.negative()).concatRows(im.concatColumns(re));
  }

  /** For a definite matrix, the singular vectors are the eigenvectors. */
  private static SimpleMatrix spectral(SimpleMatrix a, DoubleUnaryOperator f) {
    SimpleMatrix u = a.svd().getU();
    return u.mult(SimpleMatrix.diag(Arrays.stream(a.svd().getSingularValues()).map(f).toArray()))
        .mult(u.transpose());
  }

  private static SimpleMatrix cholesky(SimpleMatrix a) {
    CholeskyDecomposition_F64<DMatrixRMaj> upper = DecompositionFactory_DDRM.chol(false);
    upper.decompose(a.getDDRM().copy());
    return SimpleMatrix.wrap(upper.getT(null));
  }

  /** The series 2/√π · exp(−t²) Σ 2ⁿ t²ⁿ⁺¹/(2n + 1)!!. */
  private static double erf(double t) {
    double sum = 0;
    double term = t;
    for (int n = 1; n < 50; n++) {
      sum += term;
      term *= 2 * t * t / (2 * n + 1);
    }
    return 2 / Math.sqrt(Math.PI) * Math.exp(-t * t) * sum;
  }
}
