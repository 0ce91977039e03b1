package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The gallery's tensor completion, in a small heap, against the entries that it was not given. */
class TensorCompletionIT {
  private static final int SIZE = 200;

  @TempDir Path folder;

  private static double entry(int i, int j, int k) {
    return IntStream.of(7, 11, 13)
        .map(p -> (i % p - p / 2) * (j % p - p / 2) * (k % p - p / 2))
        .sum();
  }

  private DMatrixRMaj part(String name) throws IOException {
    return new DMatrixRMaj(
        Files.readAllLines(folder.resolve(name + ".csv")).stream()
            .map(
                line ->
                    Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new));
  }

  @Test
  void recoversEveryEntry() throws IOException, InterruptedException {
    new Shell(folder, Map.of("JAVA_OPTS", "-Xmx1g"))
        .run(
            Shell.LAUNCHER,
            "run",
            Cli.ROOT.resolve("examples/gallery/tensor-completion.conf"),
            "output.parts={core=core.csv,factor1=a.csv,factor2=b.csv,factor3=c.csv}");
    DMatrixRMaj full =
        CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(part("a"), part("core"), null),
            CommonOps_DDRM.kron(part("c"), part("b"), null),
            null);

    double error =
        IntStream.range(0, full.getNumElements())
            .mapToDouble(
                e ->
                    Math.abs(
                        full.get(e)
                            - entry(e / SIZE / SIZE + 1, e % SIZE + 1, e / SIZE % SIZE + 1)))
            .max()
            .orElseThrow();
    assertThat(error).isLessThanOrEqualTo(1e-8);
  }
}
