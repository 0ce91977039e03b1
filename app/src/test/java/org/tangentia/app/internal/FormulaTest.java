package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.OptimizerBuilder;
import org.tangentia.run.Result;

/** Formulas from a configuration, through the whole framework. */
class FormulaTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      sum(huber(r, 1))                  | can be negative
      cauchy(norm(r), 1)                | is a norm
      sum(huber(2 * abs(r), 1))         | is a norm
      sum(huber(vecnorm(r, 2, 2), 1))   | is a norm
      sum(huber(r.^2, 1))               |
      huber(norm(r)^2, 1)               |
      huber(2 - 2 * X(1), 1)            |
      """)
  void aRobustLossOfWhatIsNoSquareGetsANote(String cost, String note) {
    List<String> notes = new ArrayList<>();
    Problems.formula("r = X - [2; 0; 0]; " + cost, "{ type = sphere, size = 3 }")
        .notes(notes::add)
        .build();

    assertThat(notes)
        .hasSize(note == null ? 0 : 1)
        .allSatisfy(text -> assertThat(text).contains(note));
  }

  @TempDir Path folder;

  @Test
  void thePapersProblemsHaveTheOptimaOfTheBuiltIns() {
    DMatrixRMaj a = Problems.rotatedDiagonal(30);
    Result sphere =
        Problems.formula("X'*A*X", "{ type = sphere, size = 30 }")
            .set("objective.data.A", a)
            .build()
            .solve();
    Result stiefel =
        Problems.formula("trace(X' * A * X * N)", "{ type = stiefel, rows = 30, columns = 3 }")
            .set("objective.data", Map.of("A", a, "N", CommonOps_DDRM.diag(3, 2, 1)))
            .build()
            .solve();
    Result spd = Problems.formula("(det(X) - 1)^2", "{ type = spd, size = 20 }").build().solve();

    Problems.assertMinimum(sphere, 1, 1e-12);
    Problems.assertMinimum(stiefel, 10, 1e-12);
    Problems.assertMinimum(spd, 0, 1e-20);
    Problems.assertMinimum(Problems.eigen(a, 3).build().solve(), stiefel.cost(), 1e-12);
    assertThat(stiefel.matrixProducts()).isLessThan(stiefel.iterations() * 5 / 4);
  }

  /** G has the eigenvalue 1 three times, and I + XᵀX is 2I. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sum(A*X + X - (-X))",
        "trace(X'*A*X)",
        "sum((A*X).*X./(2 + X))",
        "sum((9 + A*X).^1.5)",
        "trace((A*G)^3)",
        "sum(A/G)",
        "dot(A*X, X)",
        "norm(A*X - 1)",
        "det(G + A/9)",
        "logdet(G + A/9)",
        "sum(inv(G))",
        "sum(diag(diag(A*G))*X)",
        "sum(sym(A*G)*X)",
        "sum(exp(A*X))",
        "sum(log(2 + G))",
        "sum(sqrt(2 + G))",
        "sum(abs(A*X))",
        "sum(sin(A*X))",
        "sum(cos(A*X))",
        "sum(tanh(A*X))",
        "logsumexp(A*X)",
        "sum(softplus(A*X))",
        "dot(A, expm(G))",
        "dot(A, logm(G))",
        "dot(A, sqrtm(G))",
        "sum(A*X*logm(eye(2) + X'*X))",
        "sum(A*X*expm(X'*X))",
        "sum(A*X*sqrtm(X'*X))"
      })
  void checkPasses(String cost) throws IOException {
    Files.writeString(
        folder.resolve("a.csv"),
        "1,2,0,-1,0.5\n0,1,3,1,-2\n-1,0.5,2,0,1\n2,-1,1,1,0\n0.5,1,-1,2,3\n");
    Path file =
        Files.writeString(
            folder.resolve("run.conf"),
            "manifold { type = stiefel, rows = 5, columns = 2 }\nobjective { type = formula, data.A = a.csv, cost = \"G = eye(5) + X*X'; "
                + cost
                + "\" }");
    Cli check = Cli.run("check", file);

    assertThat(check.status()).as(check.out() + check.err()).isZero();
    assertThat(check.out())
        .containsPattern("passed +objective: gradient")
        .containsPattern("passed +objective: line model");
  }

  @Test
  void thePartsOfAProductAreVariables() {
    Result result =
        Problems.formula(
                "norm(v - b)^2 + trace(Y'*diag(b)*Y)",
                "{ type = product, parts { v { type = euclidean, size = 3 }, Y { type = grassmann, rows = 3, columns = 2 } } }")
            .set("objective.data.b", List.of(1, 2, 3))
            .build()
            .solve();

    Problems.assertMinimum(result, 3, 1e-12);
  }

  @Test
  void aCheckpointKnowsItsFormulaDataAndConstraints() {
    Path file = folder.resolve("run.ckpt");
    Supplier<OptimizerBuilder> problem =
        () ->
            Problems.formula("dot(b, X)", "{ type = sphere, size = 2 }")
                .set("objective.data.b", List.of(1, 2))
                .set("constraints", "X >= 0");
    problem.get().set("output.checkpoint", file).set("stop.max-iterations", 2).build().solve();

    assertThat(problem.get().build().newRun().resume(file).solve().point().data)
        .isEqualTo(problem.get().build().solve().point().data);
    for (String change :
        List.of("objective.data.b=[1, 3]", "constraints=X >= -0.1", "constraints=null")) {
      assertThatThrownBy(() -> problem.get().override(change).build().newRun().resume(file))
          .hasMessageContaining("another problem");
    }
  }
}
