package org.tangentia.formula.internal.autodiff;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.tangentia.formula.internal.Fixture;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.InputException;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;

/** Seeded random formulas, and random text. */
class RandomFormulasTest {
  private static final Map<String, Object> DATA =
      Map.of(
          "A",
          Fixture.gaussian(3, 3, 1),
          "B",
          Matrices.sym(Fixture.gaussian(3, 3, 2)),
          "S",
          Fixture.sparse(Fixture.gaussian(3, 3, 3)),
          "v",
          Fixture.gaussian(3, 1, 4));

  /** M stands for a 3 × 3 matrix and N for a number. Each form is smooth for all of them. */
  private static final List<String> MATRICES =
      List.of(
          "(M + M)",
          "(M - M)",
          "M*M/3",
          "(M.*M)",
          "(M)'",
          "(N*M)",
          "(M - N)",
          "(M + v)",
          "(v'.*M)",
          "(M./(2 + cos(M)))",
          "(M/3)^2",
          "((M).^3/9)",
          "(M*v*v')",
          "diag(diag(M))",
          "sym(M)",
          "exp(sin(M))",
          "tanh(M)",
          "softplus(M)",
          "log(1 + (M).^2)",
          "sqrt(1 + (M).^2)",
          "abs(2 + sin(M))",
          "((2 + cos(M)).^tanh(M))",
          "inv(4*eye(3) + sin(M))",
          "expm(sym(sin(M)))",
          "logm(4*eye(3) + sym(cos(M)))",
          "sqrtm(4*eye(3) + sym(sin(M)))",
          "(S.*M)",
          "(-M)");

  private static final List<String> NUMBERS =
      List.of(
          "trace(M)",
          "trace(M*M*M)/9",
          "sum(M)/3",
          "dot(M, M)/3",
          "norm(2 + sin(M))",
          "norm(M)^2/9",
          "(v'*M*v)",
          "det(4*eye(3) + sin(M))/64",
          "logdet(4*eye(3) + sin(M))",
          "logsumexp(M)",
          "(N + N)",
          "(N*N)");

  private static String draw(char kind, int depth, Random random) {
    if (depth == 0) {
      return kind == 'N'
          ? List.of("0.5", "trace(X)").get(random.nextInt(2))
          : List.of("X", "X", "X", "A", "B", "S", "eye(3)").get(random.nextInt(7));
    }
    List<String> forms = kind == 'N' ? NUMBERS : MATRICES;
    return Pattern.compile("[MN]")
        .matcher(forms.get(random.nextInt(forms.size())))
        .replaceAll(
            hole ->
                "("
                    + draw(hole.group().charAt(0), random.nextInt(3) == 0 ? 0 : depth - 1, random)
                    + ")");
  }

  @Test
  void derivativesAndLineModelsAgreeWithDifferences() {
    Fixture fixture = new Fixture(3, 3);
    int models = 0;
    for (int seed = 0; seed < 1500; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      String text = draw('N', 4, random) + (seed % 2 == 0 ? " + sum(A*X)" : "");
      Objective f = fixture.cost(text, DATA);
      DMatrixRMaj x = Matrices.scale(0.5, Fixture.gaussian(3, 3, random.nextLong()));
      DMatrixRMaj p = Matrices.scale(0.5, Fixture.gaussian(3, 3, random.nextLong()));
      Evaluation here = f.at(x);
      Evaluation ahead = f.at(Matrices.add(x, 1e-6, p));
      Evaluation behind = f.at(Matrices.add(x, -1e-6, p));
      DMatrixRMaj hessian = here.hessian().orElseThrow().apply(p);
      double slope = Matrices.dot(here.gradient(), p);
      double size =
          1 + Math.abs(here.value()) + Matrices.norm(here.gradient()) + Matrices.norm(hessian);

      Fixture.assertSmall(
          "gradient of " + text, (ahead.value() - behind.value()) / 2e-6 - slope, 1e-7 * size);
      Fixture.assertSmall(
          "Hessian of " + text,
          Matrices.norm(
              Matrices.add(hessian, -0.5e6, Matrices.add(ahead.gradient(), -1, behind.gradient()))),
          1e-6 * size);
      for (LineModel model : here.along(p).stream().toList()) {
        models++;
        Fixture.assertSmall(
            "short step of " + text, model.change(1e-30) * 1e30 - slope, 1e-11 * size);
        for (double alpha : new double[] {1e-4, 0.5}) {
          double there = f.at(Matrices.add(x, alpha, p)).value();
          Fixture.assertSmall(
              "line model of " + text,
              model.change(alpha) - (there - here.value()),
              1e-11 * (size + Math.abs(there)));
        }
      }
    }
    assertThat(models).isGreaterThan(750);
  }

  @Test
  void randomTextIsACostOrAnInputError() {
    Fixture fixture = new Fixture(3, 3);
    String[] pieces =
        "X A v S q 1 0 2.5 1e999 . ( ) ( ) , ; = == ' * .* / ^ .^ + - % \n \u0000 \u00e9 \" sum( eye( logm( dot( ones( diag("
            .split(" ", -1);
    Random random = new Random(1);
    int accepted = 0;
    for (int k = 0; k < 6000; k++) {
      StringBuilder text = new StringBuilder(k % 2 == 0 ? "" : draw('N', 2, random));
      for (int edits = 1 + random.nextInt(k % 2 == 0 ? 8 : 2); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        text.replace(at, at + random.nextInt(2), pieces[random.nextInt(pieces.length)]);
      }
      try {
        fixture.cost(text.toString(), DATA);
        accepted++;
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("objective.cost has a fault at character");
      }
    }
    assertThat(accepted).isBetween(50, 3000);
  }

  @Test
  void gaussNewtonIsTheHessianWhereTheResidualIsZero() {
    DMatrixRMaj x = Fixture.gaussian(3, 3, 5);
    DMatrixRMaj u = Fixture.gaussian(3, 3, 6);
    Fixture fixture = new Fixture(3, 3);
    Evaluation f =
        fixture
            .cost(
                "norm(2*(sin(X) - sin(Y)))^2/2 + 3*sum((X*X - Y*Y).^2) + (det(X) - det(Y))^2 + 1",
                Map.of("Y", x))
            .at(x);

    Fixture.assertSmall(
        "Gauss-Newton",
        Matrices.norm(
            Matrices.add(
                f.gaussNewton().orElseThrow().apply(u), -1, f.hessian().orElseThrow().apply(u))),
        1e-11);
    assertThat(fixture.cost("norm(X)^2 - norm(A*X)^2", DATA).at(x).gaussNewton()).isEmpty();
  }
}
