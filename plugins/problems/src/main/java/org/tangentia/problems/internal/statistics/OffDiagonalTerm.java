package org.tangentia.problems.internal.statistics;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Matrices;

/**
 * Σ ‖off(XᵀCX)‖² over a block of rows, each of which holds a symmetric C. With E = off(XᵀCX), a
 * term has the gradient 4CXE and the Hessian product 4CUE + 8CX off(sym(UᵀCX)).
 */
final class OffDiagonalTerm implements Evaluation {
  /** One matrix C, with CX and E. */
  private record Part(DMatrixRMaj c, DMatrixRMaj cx, DMatrixRMaj off) {}

  private final Backend backend;
  private final Lazy<List<Part>> parts;

  OffDiagonalTerm(DMatrixRMaj rows, DMatrixRMaj x, Backend backend) {
    this.backend = backend;
    this.parts =
        new Lazy<>(
            () ->
                IntStream.range(0, rows.numRows)
                    .mapToObj(k -> part(JointDiagonalization.matrix(rows, k), x))
                    .toList());
  }

  private Part part(DMatrixRMaj c, DMatrixRMaj x) {
    DMatrixRMaj cx = backend.multiply(c, x);
    return new Part(c, cx, off(x, cx));
  }

  private DMatrixRMaj off(DMatrixRMaj u, DMatrixRMaj cx) {
    DMatrixRMaj e = Matrices.sym(backend.multiplyTransposeA(u, cx));
    IntStream.range(0, e.numRows).forEach(i -> e.set(i, i, 0));
    return e;
  }

  private DMatrixRMaj fourTimesTheSum(Function<Part, DMatrixRMaj> term) {
    return Matrices.scale(
        4, parts.get().stream().map(term).reduce((a, b) -> Matrices.add(a, 1, b)).orElseThrow());
  }

  @Override
  public double value() {
    return parts.get().stream().mapToDouble(part -> Matrices.dot(part.off, part.off)).sum();
  }

  @Override
  public DMatrixRMaj gradient() {
    return fourTimesTheSum(part -> backend.multiply(part.cx, part.off));
  }

  @Override
  public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
    return Optional.of(
        u ->
            fourTimesTheSum(
                part ->
                    backend.multiplyAdd(
                        2,
                        part.cx,
                        off(u, part.cx),
                        backend.multiply(part.c, backend.multiply(u, part.off)))));
  }
}
