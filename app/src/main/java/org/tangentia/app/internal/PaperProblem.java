package org.tangentia.app.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.tangentia.spi.Matrices;

/**
 * The three experiments of Sato, Yamakawa and Aihara (arXiv:2304.02197), with the figures that they
 * published. The paper does not give its matrices; A = sym(U[0, 1]) reproduces its ratios.
 */
enum PaperProblem {
  SPHERE(
      "Sphere: x'Ax",
      new Size(
          400, 1, new Figures(2230, 14804, 17034, 0.884), new Figures(2230, 14804, 2375, 0.509)),
      new Size(
          800, 1, new Figures(10937, 83297, 94234, 19.26), new Figures(10937, 83297, 11436, 9.79)),
      new Size(
          1200, 1, new Figures(9352, 73304, 82656, 37.32), new Figures(9352, 73304, 10902, 15.86)),
      new Size(
          1600,
          1,
          new Figures(25128, 216131, 241259, 220.0),
          new Figures(25128, 216131, 25944, 87.5)),
      new Size(
          2000,
          1,
          new Figures(33395, 300229, 333624, 389.6),
          new Figures(33395, 300229, 34473, 154.9))),
  STIEFEL(
      "Stiefel: tr(X'AXN)",
      new Size(20, 5, new Figures(1853, 8857, 10710, 0.471), new Figures(1909, 9163, 2272, 0.128)),
      new Size(
          40,
          10,
          new Figures(104505, 710154, 814659, 36.27),
          new Figures(95570, 649441, 110551, 6.64)),
      new Size(
          60,
          15,
          new Figures(89876, 715601, 805477, 44.18),
          new Figures(95306, 758997, 107785, 10.79)),
      new Size(
          80,
          20,
          new Figures(203275, 1772243, 1975518, 133.3),
          new Figures(238057, 2075691, 260405, 43.3)),
      new Size(
          100,
          25,
          new Figures(654074, 6045340, 6699414, 614.9),
          new Figures(646705, 5977288, 701794, 202.3))),
  SPD(
      "SPD: (det X - 1)^2",
      new Size(200, 200, new Figures(13, 104, 117, 0.541), new Figures(13, 104, 13, 0.232)),
      new Size(400, 400, new Figures(14, 126, 140, 2.855), new Figures(14, 126, 14, 1.387)),
      new Size(600, 600, new Figures(5, 50, 55, 2.261), new Figures(5, 50, 5, 0.951)),
      new Size(800, 800, new Figures(15, 150, 165, 10.87), new Figures(15, 150, 15, 4.12)),
      new Size(1000, 1000, new Figures(189, 1890, 2079, 257.2), new Figures(189, 1890, 189, 87.3)));

  /** One row of a table. */
  record Figures(long iterations, long backtracks, long retractions, double seconds) {}

  /** The shape of a point, with the published rows for the two searches. */
  record Size(int rows, int columns, Figures armijo, Figures modified) {
    String label() {
      return columns == 1 || columns == rows ? "" + rows : "(" + rows + ", " + columns + ")";
    }
  }

  final String title;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  final List<Size> sizes;

  PaperProblem(String title, Size... sizes) {
    this.title = title;
    this.sizes = List.of(sizes);
  }

  /** Returns the configuration of one experiment, short of the type of its line search. */
  Map<String, Object> configuration(Size size, int seed) {
    Map<String, Object> keys = new LinkedHashMap<>();
    int n = size.rows();
    DMatrixRMaj uniform = Matrices.sym(RandomMatrices_DDRM.rectangle(n, n, new Random(seed)));
    if (this == SPD) {
      DMatrixRMaj centred = CommonOps_DDRM.subtract(uniform, 0.5, null);
      keys.put("objective", "determinant");
      keys.put("manifold", Map.of("size", n, "metric", "euclidean", "retraction", "exp"));
      keys.put("start", Matrices.add(CommonOps_DDRM.identity(n), 1e-3, centred));
    } else {
      keys.put("objective", this == SPHERE ? "rayleigh" : "brockett");
      keys.put("objective.matrix", uniform);
      keys.put("manifold.retraction", this == SPHERE ? "normalization" : "qr");
      keys.put("start", "random");
    }
    if (this == STIEFEL) {
      keys.put("manifold.columns", size.columns());
    }
    keys.put("seed", seed);
    keys.put("direction", "steepest-descent");
    keys.put(
        "line-search", Map.of("sufficient-decrease", 1e-4, "contraction", 0.5, "initial-step", 1));
    keys.put("stop", Map.of("gradient-norm", 1e-4, "max-iterations", Integer.MAX_VALUE));
    return keys;
  }
}
