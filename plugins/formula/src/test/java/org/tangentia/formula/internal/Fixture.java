package org.tangentia.formula.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.ops.DConvertMatrixStruct;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Shape;
import org.tangentia.testkit.Plugins;

/** Formulas in a matrix X, with some data. */
public final class Fixture {
  public final Plugins plugins = new Plugins();

  public Fixture(int rows, int columns) {
    plugins.on(plugins.manifold("euclidean", Map.of("rows", rows, "columns", columns)));
  }

  public static DMatrixRMaj gaussian(int rows, int columns, long seed) {
    return Matrices.gaussian(new Shape(rows, columns), new Random(seed));
  }

  public static DMatrixSparseCSC sparse(DMatrixRMaj a) {
    return DConvertMatrixStruct.convert(a, (DMatrixSparseCSC) null, 0.6);
  }

  public Objective cost(String text, Map<String, ?> data) {
    return plugins.objective("formula", Map.of("cost", text, "data", data));
  }

  public static void assertSmall(String what, double error, double tolerance) {
    assertThat(Math.abs(error) <= tolerance)
        .as("%s: %s is within %s", what, error, tolerance)
        .isTrue();
  }
}
