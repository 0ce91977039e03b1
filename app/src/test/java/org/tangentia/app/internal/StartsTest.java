package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tangentia.app.internal.Problems.column;
import static org.tangentia.app.internal.Problems.scalar;

import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.Optimizer;
import org.tangentia.OptimizerBuilder;
import org.tangentia.run.Cancellation;
import org.tangentia.run.Progress;
import org.tangentia.run.Result;
import org.tangentia.run.Status;

/** {@code starts = N}. */
class StartsTest {
  /**
   * The derivative is 12(x + 1)(x − ¼)(x − 1), so the minima are −5 at −1 and −1 at 1. The first
   * start lies in the higher basin.
   */
  private static final String WELLS =
      """
      manifold { type = euclidean, size = 1 }
      objective { type = formula, cost = "3 * X^4 - X^3 - 6 * X^2 + 3 * X" }
      start = [1.01], starts = 12
      """;

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  private OptimizerBuilder builder(String text) {
    return Optimizer.builder().notes(notes::add).config(ConfigFactory.parseString(text));
  }

  private Path file(String more) throws IOException {
    return Files.writeString(folder.resolve("run.conf"), WELLS + more);
  }

  private static List<Object> listed(Result result, String field) {
    return ((List<?>) result.details().get("starts"))
        .stream().<Object>map(start -> ((Map<?, ?>) start).get(field)).toList();
  }

  @Test
  void theBestIsThatOfSolvingOneAfterAnother() {
    Optimizer optimizer = builder(WELLS + "seed = 3").build();
    Result result = optimizer.solve();
    List<Result> serial = optimizer.newRun().multiStart(12, Runnable::run);

    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(Math.abs(result.cost() + 5)).isLessThanOrEqualTo(1e-12);
    assertThat(Math.abs((double) listed(result, "cost").get(0) + 1)).isLessThanOrEqualTo(1e-12);
    assertThat(listed(result, "seed")).isEqualTo(LongStream.range(3, 15).boxed().toList());
    assertThat(listed(result, "status")).containsOnly("converged");
    assertThat(listed(result, "cost"))
        .containsExactlyInAnyOrderElementsOf(serial.stream().map(Result::cost).toList());
    assertThat(result.point().data).isEqualTo(serial.get(0).point().data);
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("tangentia-starts"));
  }

  @Test
  void maximizingTakesTheHighest() {
    Result result =
        builder(WELLS + "maximize = true")
            .set("objective.cost", "-(3 * X^4 - X^3 - 6 * X^2 + 3 * X)")
            .build()
            .solve();
    assertThat(Math.abs(result.cost() - 5)).isLessThanOrEqualTo(1e-12);
  }

  @Test
  void theOutputsAreThoseOfTheBestRun() throws IOException {
    Path conf =
        file("output { point = x.csv, trace = t.csv, report = r.html, checkpoint = c.ckpt }");
    Cli cli = Cli.run("run", conf, "--json", "--repeat", 2);
    List<String> rows = Files.readAllLines(folder.resolve("t.csv"));

    assertThat(cli.status()).isZero();
    assertThat(cli.err()).contains("only at the end");
    assertThat(cli.json().getConfigList("details.starts")).hasSize(12);
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("run.conf", "x.csv", "t.csv", "r.html", "c.ckpt");
    assertThat(rows).hasSize(cli.json().getInt("iterations") + 2);
    assertThat(Math.abs(Double.parseDouble(rows.get(rows.size() - 1).split(",", -1)[1]) + 5))
        .isLessThanOrEqualTo(1e-12);
    double cost = cli.json().getDouble("cost");
    assertThat(Math.abs(cost + 5)).isLessThanOrEqualTo(1e-12);
    assertThat(folder.resolve("r.html")).content().contains("run.conf: converged", cost + "<");

    Cli resumed = Cli.run("run", conf, "--json", "--resume", folder.resolve("c.ckpt"));
    assertThat(resumed.err()).contains("only that run goes on");
    assertThat(Math.abs(resumed.json().getDouble("cost") + 5)).isLessThanOrEqualTo(1e-12);
  }

  @Test
  void compareTakesTheBestButCannotPlotIt() throws IOException {
    assertThat(Cli.run("compare", file(""), "--vary", "starts=1,12").out())
        .contains("-1.0000000", "-5.0000000");
    Cli cli =
        Cli.run("compare", file(""), "--vary", "seed=1,2", "--report", folder.resolve("r.html"));
    assertThat(cli.err()).contains("Set starts=1");
    assertThat(cli.status()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "2.5", "2000000"})
  void aBadCountIsRefused(String count) throws IOException {
    Cli cli = Cli.run("run", file("starts = " + count));
    assertThat(cli.err()).contains("run.conf:4: starts");
    assertThat(cli.status()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"a = 7 | 1", "a = 7, b = 8 | 6"})
  void givenPartsStayUnlessNothingElseCouldVary(String parts, int values) {
    List<Progress> starts = new ArrayList<>();
    builder(
            """
            manifold { type = product, parts { a { type = euclidean, size = 1 }, b { type = euclidean, size = 1 } } }
            objective { type = formula, cost = "a^2 + b^2" }
            starts = 6, stop.max-iterations = 0, start.parts { %s }
            """
                .formatted(parts))
        .build()
        .newRun()
        .listener(starts::add)
        .solve();
    assertThat(starts.stream().map(start -> start.part("a").get(0)).distinct())
        .hasSize(values)
        .contains(7.0);
    assertThat(starts.stream().map(start -> start.part("b").get(0)).distinct()).hasSize(6);
  }

  /**
   * The cost is flat from x = 50 on, so the first start has converged, and the others cannot in no
   * iterations. Their cost is lower by the given gap.
   */
  @ParameterizedTest
  @CsvSource({"1e-15, CONVERGED", "1e-9, ITERATION_LIMIT"})
  void anUnconvergedRunWinsOnlyByMoreThanRounding(double gap, Status winner) {
    Optimizer optimizer =
        scalar(x -> x < 50 ? 1 - gap : 1, x -> x < 50 ? 1 : 0, 100)
            .set("stop", Map.of("max-iterations", 0, "gradient-norm", 1e-6))
            .set("starts", 4)
            .build();
    assertThat(optimizer.solve().status()).isEqualTo(winner);
    assertThat(optimizer.newRun().multiStart(4, Runnable::run).get(0).status()).isEqualTo(winner);
  }

  @Test
  void aFailedStartIsReportedAndLoses() {
    Result result =
        scalar(x -> x > 50 ? Double.NaN : x * x, x -> 2 * x, 100).set("starts", 3).build().solve();
    assertThat(listed(result, "status")).containsExactly("failed", "converged", "converged");
    assertThat(result.message()).contains("2 converged, 1 failed", "not finite at the start");
    assertThat(result.cost()).isLessThanOrEqualTo(1e-15);
  }

  @Test
  void theTimeLimitHoldsForAllStartsTogether() {
    Result result =
        builder(WELLS + "starts = 1000000")
            .set("stop.max-time", Duration.ofMillis(50))
            .build()
            .solve();
    assertThat(listed(result, "seed").size()).isBetween(1, 999_999);
    assertThat(result.message()).contains("not begun within stop.max-time");
    assertThat(result.seconds()).isGreaterThanOrEqualTo(0.05);
  }

  @Test
  void aTokenEndsAllStartsWithTheBestSoFar() {
    Cancellation token = new Cancellation();
    AtomicInteger begun = new AtomicInteger();
    Result result =
        builder(WELLS + "starts = 1000000")
            .set("output.trace", folder.resolve("t.csv"))
            .build()
            .newRun()
            .listener(
                progress -> {
                  if (progress.iterations() == 0 && begun.incrementAndGet() == 1000) {
                    token.cancel();
                  }
                })
            .cancelledBy(token)
            .solve();
    assertThat(result.status()).isEqualTo(Status.CANCELLED);
    assertThat(Math.abs(result.cost() + 5)).isLessThanOrEqualTo(1e-12);
    assertThat(folder.toFile().list()).containsExactly("t.csv");
  }

  @Test
  void anInterruptCancelsAndStaysSet() {
    Optimizer optimizer = builder(WELLS).build();
    Thread.currentThread().interrupt();
    Result result = optimizer.newRun().start(column(2)).solve();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(result.status()).isEqualTo(Status.CANCELLED);
    assertThat(result.point().data).containsExactly(2);
    assertThat(result.message()).contains("11 not begun");
  }
}
