package org.tangentia.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tangentia.internal.check.Law;
import org.tangentia.internal.config.MatrixValues;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Mutants of formats, providers and back ends. */
class OtherMutantsTest {
  /** The shape and the entries, as text. */
  private static class Plain implements MatrixFormat {
    DMatrixRMaj entries(DMatrix matrix) {
      return MatrixValues.dense(matrix);
    }

    String digits(double value) {
      return Double.toString(value);
    }

    @Override
    public void write(DMatrix matrix, OutputStream out) throws IOException {
      DMatrixRMaj a = entries(matrix);
      String text =
          a.numRows
              + " "
              + a.numCols
              + " "
              + Arrays.stream(a.data).mapToObj(this::digits).collect(Collectors.joining(" "));
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public DMatrix read(InputStream in, String name) throws IOException {
      try {
        double[] all =
            Arrays.stream(new String(in.readAllBytes(), StandardCharsets.UTF_8).split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        return DMatrixRMaj.wrap((int) all[0], (int) all[1], Arrays.copyOfRange(all, 2, all.length));
      } catch (NumberFormatException e) {
        throw new InputException(name + ": not a number", e);
      }
    }
  }

  @TestFactory
  List<DynamicTest> formats() {
    return new Mutants(MatrixFormatContract.laws(new Plain()))
        .add(
            "dense matrices read back bit for bit",
            "it wrote",
            MatrixFormatContract.laws(
                new Plain() {
                  @Override
                  String digits(double value) {
                    return String.format(Locale.ROOT, "%.14e", value);
                  }
                }))
        .add(
            "sparse matrices read back bit for bit",
            "ClassCastException",
            MatrixFormatContract.laws(
                new Plain() {
                  @Override
                  DMatrixRMaj entries(DMatrix matrix) {
                    return (DMatrixRMaj) matrix;
                  }
                }))
        .add(
            "a bad file is refused by name",
            "does not name",
            MatrixFormatContract.laws(
                new Plain() {
                  @Override
                  public DMatrix read(InputStream in, String name) throws IOException {
                    return super.read(in, "a file");
                  }
                }))
        .add(
            "streams are left open",
            "write closed",
            MatrixFormatContract.laws(
                new Plain() {
                  @Override
                  public void write(DMatrix matrix, OutputStream out) throws IOException {
                    try (out) {
                      super.write(matrix, out);
                    }
                  }
                }))
        .add(
            "inputs are left unchanged",
            "was changed",
            MatrixFormatContract.laws(
                new Plain() {
                  @Override
                  public void write(DMatrix matrix, OutputStream out) throws IOException {
                    super.write(matrix, out);
                    matrix.zero();
                  }
                }))
        .add(
            "no shared state",
            "at another",
            MatrixFormatContract.laws(
                new Plain() {
                  private final DMatrixRMaj buffer = new DMatrixRMaj(1, 1);

                  @Override
                  public DMatrix read(InputStream in, String name) throws IOException {
                    buffer.setTo(super.read(in, name));
                    return buffer;
                  }
                }))
        .tests(List.of());
  }

  private static final class Declared extends SolverProvider {
    Declared(String name, String summary, Setting<?>... settings) {
      super(name, summary, settings);
    }

    @Override
    public Solver create(Context context) {
      return context.descent();
    }
  }

  private static List<Law> declared(String name, String summary, Setting<?>... settings) {
    return List.of(ProviderLaw.of(new Declared(name, summary, settings)));
  }

  @TestFactory
  List<DynamicTest> providers() {
    Setting<Double> share = Setting.fraction("share", "a share");
    return new Mutants(declared("a-name", "A line", share.orElse(0.5)))
        .add("declaration", "the name", declared("AName", "A line"))
        .add("declaration", "the summary", declared("a", ""))
        .add("declaration", "twice", declared("a", "A line", share, share))
        .add("declaration", "out of its range", declared("a", "A line", share.orElse(2.0)))
        .tests(List.of());
  }

  static Stream<String> operations() {
    return Stream.of(Backend.class.getMethods())
        .map(Method::getName)
        .filter(name -> !Set.of("name", "close").contains(name))
        .sorted();
  }

  @ParameterizedTest
  @MethodSource("operations")
  void aBackendThatIsOffInTheNinthDigitIsCaught(String operation) {
    assertCaught(operation, matrix -> Matrices.scale(1 + 1e-9, matrix), "");
  }

  @Test
  void aBackendThatChangesItsArgumentIsCaught() {
    assertCaught(
        "gram",
        matrix -> {
          CommonOps_DDRM.changeSign(matrix);
          return matrix;
        },
        "changed argument 1");
  }

  @Test
  void aBackendThatSwallowsNaNIsCaught() {
    assertCaught(
        "eigenvalues",
        matrix -> Matrices.isFinite(matrix) ? matrix : matrix.createLike(),
        "NumericalException");
  }

  /** The mutant passes the first argument of one operation through {@code fault}. */
  private static void assertCaught(
      String operation, UnaryOperator<DMatrixRMaj> fault, String message) {
    Object mutant =
        Proxy.newProxyInstance(
            Backend.class.getClassLoader(),
            new Class<?>[] {Backend.class},
            (proxy, method, arguments) -> {
              Object[] passed = arguments == null ? new Object[0] : arguments.clone();
              int first = operation.equals("multiplyAdd") ? 1 : 0;
              if (method.getName().equals(operation)
                  && passed[first] instanceof DMatrixRMaj matrix) {
                passed[first] = fault.apply(matrix);
              }
              try {
                return method.invoke(new EjmlBackend(), passed);
              } catch (InvocationTargetException e) {
                throw e.getTargetException();
              }
            });
    Backend guarded = BackendGuard.around(Backend.class, (Backend) mutant);
    List<DynamicTest> laws =
        operation.equals("prepare")
            ? new BackendOperatorLaws(guarded).tests()
            : operation.matches("multiply.*|gram")
                ? new BackendProductLaws(guarded).tests()
                : message.isEmpty()
                    ? new BackendDecompositionLaws(guarded).tests()
                    : new BackendRefusalLaws(guarded).tests();
    assertThatThrownBy(
            () -> {
              for (DynamicTest law : laws) {
                law.getExecutable().execute();
              }
            })
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(message);
  }
}
