package org.tangentia.formula.internal.eval;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.formula.internal.Fixture;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;

/** What is not computed. The large cases would need terabytes if a square matrix were formed. */
class AvoidedWorkTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "trace(X'*A*X*N)",
        "trace(N*X'*A*X)",
        "trace(A*X*N*X')",
        "dot(X*N, A*X)",
        "sum((X'*A).*(X*N)')",
        "sum(tanh(A*X))"
      })
  void aSearchMultipliesByTheDataOnce(String text) {
    Fixture fixture = new Fixture(60, 3);
    Objective f =
        fixture.cost(
            text,
            Map.of(
                "A", Matrices.sym(Fixture.gaussian(60, 60, 1)), "N", CommonOps_DDRM.diag(3, 2, 1)));
    DMatrixRMaj x = Fixture.gaussian(60, 3, 2);
    DMatrixRMaj p = Fixture.gaussian(60, 3, 3);
    Evaluation here = f.at(x);
    here.value();
    here.gradient();
    long before = fixture.plugins.products();

    LineModel model = here.along(p).orElseThrow();
    List.of(1.0, 0.5, 0.25).forEach(model::change);
    Evaluation there =
        f.at(Matrices.add(x, 0.25, p), model.carry((u, v) -> Matrices.add(u, 0.25, v)));
    Fixture.assertSmall(text, there.value() - here.value() - model.change(0.25), 1e-10);
    there.gradient();

    assertThat(fixture.plugins.products() - before).isEqualTo(text.contains("tanh") ? 2 : 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      trace(X*X')                       | 1 | 2
      trace(S*X*X' + X*X')              | 3 | 6
      sum(X*X'*X)/400000/400000         | 0.0000025 | 0.0000075
      sum(diag(X*X'))                   | 1 | 2
      trace(X'*diag(X)*X)               | 1 | 3
      norm(S.*(X*X') - 3*S)^2           | 16 | -32
      sum(abs(S.*(X*X' - 2)))           | 2 | -4
      trace(X'*(S + 2*eye(400000))*X)   | 4 | 8
      """)
  void aLargeSquareIsNeverFormed(String text, double valuePerRow, double slope) {
    int n = 400_000;
    DMatrixRMaj x = new DMatrixRMaj(n, 1);
    x.fill(1);
    Evaluation f =
        new Fixture(n, 1)
            .cost(text, Map.of("S", CommonOps_DSCC.diag(Matrices.scale(2, x).data)))
            .at(x);

    Fixture.assertSmall("value", f.value() / n - valuePerRow, 1e-9 * valuePerRow);
    Fixture.assertSmall("gradient", f.gradient().get(7) - slope, 1e-9 * Math.abs(slope));
    assertThat(Matrices.isFinite(f.hessian().orElseThrow().apply(x))).isTrue();
    assertThat(f.along(x).map(model -> model.change(0.1)).orElse(0.0)).isFinite();
  }
}
