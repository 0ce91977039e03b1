package org.tangentia.solvers.internal.derivativefree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.solvers.internal.ScaledBasis;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.TangentSpace;

/**
 * The normal distribution of {@link CmaEs}, as the memory holds it: a mean on the manifold, and
 * tangent axes A with the covariance AAᵀ. The evolution paths and all updates are in the
 * coordinates of those axes, so no ill-conditioned matrix is ever factored. The learning rates are
 * Hansen's defaults.
 */
record SearchDistribution(Memory memory, Backend backend) {
  private static final String MEAN = "mean";
  private static final String AXES = "axes";
  private static final String PATHS = "paths";

  /** The first axes are this share of the variables' sizes. */
  private static final double FIRST_SPREAD = 0.3;

  boolean exists() {
    return !memory.matrices(MEAN).isEmpty();
  }

  void begin(Iterate x, ScaledBasis basis) {
    memory.clear();
    memory.matrices(MEAN).add(x.space().point());
    IntStream.range(0, basis.size())
        .forEach(j -> axes().add(Matrices.scale(FIRST_SPREAD, basis.vector(j))));
    memory
        .matrices(PATHS)
        .addAll(List.of(new DMatrixRMaj(basis.size(), 1), new DMatrixRMaj(basis.size(), 1)));
  }

  DMatrixRMaj mean() {
    return memory.matrices(MEAN).get(0);
  }

  private List<DMatrixRMaj> axes() {
    return memory.matrices(AXES);
  }

  int dimension() {
    return axes().size();
  }

  /** Returns the tangent vector with the given coordinates. */
  DMatrixRMaj vector(DMatrixRMaj z) {
    return GramSchmidt.combine(z.data, axes(), mean());
  }

  /** The largest change of a variable along an axis, relative to its size. */
  double spread(DMatrixRMaj sizes) {
    return axes().stream()
        .mapToDouble(
            axis -> CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.elementDiv(axis, sizes, null)))
        .max()
        .orElse(0);
  }

  void shrink() {
    axes().replaceAll(axis -> Matrices.scale(0.5, axis));
  }

  /**
   * Moves toward the better half of a generation.
   *
   * @param centre the iterate at the mean
   * @param ranked the coordinates of the samples, the best first
   * @return the iterate at the new mean
   */
  Optional<Iterate> update(Iterate centre, List<DMatrixRMaj> ranked) {
    int n = dimension();
    double[] weights = weights(ranked.size());
    double mass = 1 / Arrays.stream(weights).map(w -> w * w).sum();
    double spreadRate = (mass + 2) / (n + mass + 5);
    double pathRate = (4 + mass / n) / (n + 4 + 2 * mass / n);
    double rankOne = 2 / ((n + 1.3) * (n + 1.3) + mass);
    double rankMany =
        Math.min(1 - rankOne - 1e-3, 2 * (mass - 1.75 + 1 / mass) / ((n + 2.0) * (n + 2) + mass));

    DMatrixRMaj shift = GramSchmidt.combine(weights, ranked, ranked.get(0));
    Optional<Iterate> moved = centre.retract(vector(shift));
    if (moved.isEmpty()) {
      shrink();
      return moved;
    }
    List<DMatrixRMaj> paths = memory.matrices(PATHS);
    DMatrixRMaj spreadPath =
        Matrices.combine(
            1 - spreadRate, paths.get(0), Math.sqrt(spreadRate * (2 - spreadRate) * mass), shift);
    double relativeLength =
        Matrices.norm(spreadPath) / (Math.sqrt(n) * (1 - 0.25 / n + 1 / (21.0 * n * n)));
    // While the spread grows fast, the path would stretch the covariance too.
    double feed =
        relativeLength < 1.4 + 2.0 / (n + 1) ? Math.sqrt(pathRate * (2 - pathRate) * mass) : 0;
    DMatrixRMaj path = Matrices.combine(1 - pathRate, paths.get(1), feed, shift);

    DMatrixRMaj change = Matrices.scale(1 - rankOne - rankMany, CommonOps_DDRM.identity(n));
    CommonOps_DDRM.multAddTransB(rankOne, path, path, change);
    for (int k = 0; k < weights.length; k++) {
      CommonOps_DDRM.multAddTransB(rankMany * weights[k], ranked.get(k), ranked.get(k), change);
    }
    Backend.Eigen eigen = backend.eigen(Matrices.sym(change));
    double damping = 1 + spreadRate + 2 * Math.max(0, Math.sqrt((mass - 1) / (n + 1)) - 1);
    DMatrixRMaj root =
        Matrices.scale(
            Math.exp(Math.min(1, spreadRate / damping * (relativeLength - 1))), power(eigen, 0.5));

    TangentSpace space = moved.get().space();
    List<DMatrixRMaj> newAxes =
        IntStream.range(0, n)
            .mapToObj(j -> space.project(vector(CommonOps_DDRM.extractRow(root, j, null))))
            .toList();
    memory.matrices().put(AXES, new ArrayList<>(newAxes));
    memory.matrices(MEAN).set(0, space.point());
    paths.set(0, spreadPath);
    paths.set(1, backend.multiply(power(eigen, -0.5), path));
    return moved;
  }

  private static double[] weights(int population) {
    double[] weights =
        IntStream.rangeClosed(1, population / 2)
            .mapToDouble(rank -> Math.log(0.5 * (population + 1) / rank))
            .toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  private DMatrixRMaj power(Backend.Eigen eigen, double exponent) {
    double[] values =
        Arrays.stream(eigen.values().data).map(value -> Math.pow(value, exponent)).toArray();
    return backend.multiplyTransposeB(
        Matrices.scaleColumns(eigen.vectors(), values), eigen.vectors());
  }
}
