package org.tangentia.solvers.internal.derivativefree;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Matrices;

/** Nelder and Mead's simplex in Rᵈ, with Gao and Han's coefficients for many dimensions. */
final class Simplex {
  record Vertex(DMatrixRMaj at, double cost) {}

  private final ToDoubleFunction<DMatrixRMaj> f;
  private final List<Vertex> vertices = new ArrayList<>();
  private final int d;

  /** Begins with the origin, whose cost is known, and a step along each axis. */
  Simplex(ToDoubleFunction<DMatrixRMaj> f, int d, double cost, double size) {
    this.f = f;
    this.d = d;
    vertices.add(new Vertex(new DMatrixRMaj(d, 1), cost));
    for (int i = 0; i < d; i++) {
      DMatrixRMaj corner = new DMatrixRMaj(d, 1);
      corner.set(i, size);
      vertices.add(vertex(corner));
    }
    sort();
  }

  private Vertex vertex(DMatrixRMaj at) {
    return new Vertex(at, f.applyAsDouble(at));
  }

  private void sort() {
    vertices.sort(Comparator.comparingDouble(Vertex::cost));
  }

  Vertex best() {
    return vertices.get(0);
  }

  double radius() {
    return vertices.stream()
        .mapToDouble(v -> Matrices.norm(Matrices.add(v.at, -1, best().at)))
        .max()
        .orElseThrow();
  }

  void step() {
    double share = 1.0 / Math.max(2, d);
    Vertex worst = vertices.get(d);
    DMatrixRMaj centre =
        Matrices.scale(
            1.0 / d,
            vertices.stream()
                .limit(d)
                .map(Vertex::at)
                .reduce((a, b) -> Matrices.add(a, 1, b))
                .orElseThrow());
    DoubleFunction<Vertex> beyond = t -> vertex(Matrices.combine(1 + t, centre, -t, worst.at));
    Vertex next = beyond.apply(1);
    if (next.cost < best().cost) {
      Vertex further = beyond.apply(1 + 2 * share);
      next = further.cost < next.cost ? further : next;
    } else if (next.cost >= vertices.get(d - 1).cost) {
      double bound = Math.min(next.cost, worst.cost);
      next = beyond.apply((next.cost < worst.cost ? 1 : -1) * (0.75 - share / 2));
      if (!(next.cost < bound)) {
        vertices
            .subList(1, d + 1)
            .replaceAll(v -> vertex(Matrices.combine(share, best().at, 1 - share, v.at)));
        next = vertices.get(d);
      }
    }
    vertices.set(d, next);
    sort();
  }
}
