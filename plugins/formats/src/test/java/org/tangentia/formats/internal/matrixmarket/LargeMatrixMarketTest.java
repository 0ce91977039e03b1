package org.tangentia.formats.internal.matrixmarket;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.formats.internal.Fixture;

/** A file of many blocks reads as a small one does, wherever its lines are cut. */
class LargeMatrixMarketTest {
  private static final int COUNT = 100_000;

  /** Entry k adds k to the place (k mod 997, k mod 7), and every thousandth has a comment. */
  private static String text(String end, int declared, String last) {
    return IntStream.range(0, COUNT)
        .mapToObj(
            k ->
                (k % 997 + 1)
                    + " "
                    + (k % 7 + 1)
                    + " "
                    + k
                    + end
                    + (k % 1000 == 0 ? "% note" + end : ""))
        .collect(
            Collectors.joining(
                "",
                "%%MatrixMarket matrix coordinate real general"
                    + end
                    + "997 7 "
                    + declared
                    + end
                    + "%".repeat(300_000)
                    + end,
                last));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void everyEntryAndEveryLineIsCounted(String end) throws IOException {
    double[][] expected = new double[997][7];
    IntStream.range(0, COUNT).forEach(k -> expected[k % 997][k % 7] += k);
    Fixture format = new Fixture("matrix-market");

    Fixture.assertSame(
        format.read(text(end, COUNT, "").getBytes(StandardCharsets.UTF_16)), expected);
    Map.of(
            text(end, COUNT + 1, "998 1 1"),
            "f:100104: the row index",
            text(end, COUNT, "1 1 1"),
            "f:100104: the file goes on",
            text(end, COUNT + 1, ""),
            "f:100103: the file ends after 100000")
        .forEach(
            (text, cause) ->
                assertThatThrownBy(() -> format.read(text.getBytes(StandardCharsets.UTF_8)))
                    .hasMessageStartingWith(cause));
  }
}
