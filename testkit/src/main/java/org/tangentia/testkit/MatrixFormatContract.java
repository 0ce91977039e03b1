package org.tangentia.testkit;

import static org.tangentia.internal.check.Measurements.require;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.sparse.csc.RandomMatrices_DSCC;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.check.Law;
import org.tangentia.internal.config.MatrixValues;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.Shape;

/**
 * The laws of a {@link MatrixFormat}. Matrices read back bit for bit, a bad file is refused by
 * name, and streams stay open.
 */
public abstract class MatrixFormatContract extends Contract {
  private static final String FILE = "sample-file";

  private final Supplier<MatrixFormat> format;

  /** Tests the format with the given name and settings. */
  protected MatrixFormatContract(String name, Map<String, ?> settings) {
    super(PluginKind.FORMAT, "", name);
    this.format = () -> plugins.format(name, settings);
  }

  @Override
  final List<Law> laws() {
    return laws(format.get());
  }

  static List<Law> laws(MatrixFormat format) {
    Exercise exercise =
        (random, inputs) -> {
          DMatrixRMaj matrix = inputs.watch("the matrix to write", sample(random));
          return () -> List.of(read(format, write(format, matrix)));
        };
    List<Law> own =
        List.of(
            new Law(
                "dense matrices read back bit for bit",
                random -> roundTrip(format, sample(random))),
            new Law(
                "sparse matrices read back bit for bit",
                random ->
                    roundTrip(
                        format,
                        RandomMatrices_DSCC.rectangle(7, 4, 9, new Random(random.nextLong())))),
            new Law("a bad file is refused by name", random -> refuses(format, random)),
            new Law("streams are left open", random -> leavesOpen(format, sample(random))));
    return join(own, exercise.laws());
  }

  private static DMatrixRMaj sample(RandomGenerator random) {
    DMatrixRMaj matrix =
        Matrices.gaussian(new Shape(random.nextInt(1, 6), random.nextInt(1, 6)), random);
    Arrays.setAll(matrix.data, i -> Math.scalb(matrix.data[i], random.nextInt(-1000, 1000)));
    return matrix;
  }

  private static String roundTrip(MatrixFormat format, DMatrix matrix) {
    DMatrixRMaj read = read(format, write(format, matrix));
    require(
        Inputs.identical(read, MatrixValues.dense(matrix)),
        "it wrote " + MatrixValues.dense(matrix) + " and read " + read);
    return "holds";
  }

  private static String refuses(MatrixFormat format, RandomGenerator random) {
    for (int length : new int[] {0, 200}) {
      byte[] bytes = new byte[length];
      random.nextBytes(bytes);
      try {
        throw new Law.Broken(length + " random bytes were read as " + read(format, bytes));
      } catch (InputException e) {
        require(
            String.valueOf(e.getMessage()).contains(FILE),
            "the error does not name the file: " + e.getMessage());
      }
    }
    return "holds";
  }

  private static String leavesOpen(MatrixFormat format, DMatrix matrix) {
    try {
      format.write(
          matrix,
          new ByteArrayOutputStream() {
            @Override
            public void close() {
              throw new Law.Broken("write closed its stream");
            }
          });
      format.read(
          new ByteArrayInputStream(write(format, matrix)) {
            @Override
            public void close() {
              throw new Law.Broken("read closed its stream");
            }
          },
          FILE);
      return "holds";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] write(MatrixFormat format, DMatrix matrix) {
    try {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      format.write(matrix, out);
      return out.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static DMatrixRMaj read(MatrixFormat format, byte[] bytes) {
    try {
      return MatrixValues.dense(format.read(new ByteArrayInputStream(bytes), FILE));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
