package org.tangentia.problems.internal;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.ops.DConvertMatrixStruct;
import org.junit.jupiter.api.Nested;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;
import org.tangentia.testkit.ObjectiveContract;

/** Every objective inherits its contract. */
class ContractsTest {
  private static final DMatrixRMaj A =
      Matrices.sym(Matrices.gaussian(new Shape(7, 7), new Random(1)));
  private static final Map<String, Object> DENSE = Map.of("matrix", A);
  private static final Map<String, Object> SPARSE =
      Map.of("matrix", DConvertMatrixStruct.convert(A, (DMatrixSparseCSC) null, 0.3));
  private static final Map<String, Integer> STIEFEL = Map.of("rows", 7, "columns", 3);

  private static final DMatrixRMaj TALL = Matrices.gaussian(new Shape(20, 7), new Random(2));
  private static final List<DMatrixRMaj> STACK =
      IntStream.range(0, 3)
          .mapToObj(i -> new EjmlBackend().gram(Matrices.gaussian(new Shape(9, 4), new Random(i))))
          .toList();
  private static final Map<String, Object> UNIT_ROWS =
      Map.of("rows", 7, "columns", 3, "unit", "rows");
  private static final double[][] ENTRIES =
      IntStream.range(0, 30)
          .filter(k -> k % 4 > 0)
          .mapToObj(k -> new double[] {k % 5, k % 6, Math.sin(k)})
          .toArray(double[][]::new);
  private static final double[][] POSES = {
    {0, 1, 0, 0, 0, 1, 2, 3, 4}, {1, 2, 0, 0, 0, 0, 1, 0, 1}, {2, 0, 0, 0, 0, 1, 0, -1, 2}
  };

  @Nested
  class DenseRayleigh extends ObjectiveContract {
    DenseRayleigh() {
      super("rayleigh", DENSE, "sphere", Map.of("size", 7));
    }
  }

  @Nested
  class SparseRayleigh extends ObjectiveContract {
    SparseRayleigh() {
      super("rayleigh", SPARSE, "sphere", Map.of("size", 7));
    }
  }

  @Nested
  class DenseBrockett extends ObjectiveContract {
    DenseBrockett() {
      super("brockett", DENSE, "stiefel", STIEFEL);
    }
  }

  @Nested
  class SparseBrockett extends ObjectiveContract {
    SparseBrockett() {
      super("brockett", SPARSE, "stiefel", STIEFEL);
    }
  }

  @Nested
  class DefiniteDeterminant extends ObjectiveContract {
    DefiniteDeterminant() {
      super("determinant", Map.of(), "spd", Map.of("size", 4));
    }
  }

  @Nested
  class GeneralDeterminant extends ObjectiveContract {
    GeneralDeterminant() {
      super("determinant", Map.of(), "euclidean", Map.of("rows", 4, "columns", 4));
    }
  }

  @Nested
  class MaxCutCost extends ObjectiveContract {
    MaxCutCost() {
      super("max-cut", Map.of("graph", A), "oblique", UNIT_ROWS);
    }
  }

  @Nested
  class SyncCost extends ObjectiveContract {
    SyncCost() {
      super("rotation-sync", Map.of("graph", POSES), "rotations", Map.of("size", 3, "count", 3));
    }
  }

  private static final double[][] MOVED = {
    {0, 1, 1, 0, 2, 1, 2, 3, 4}, {1, 2, 0, 3, 0, 0, 1, 0, 1}, {2, 0, 1, 1, 1, 1, 0, -1, 2}
  };

  @Nested
  class PoseCost extends ObjectiveContract {
    PoseCost() {
      super("pose-graph", Map.of("graph", MOVED), "rigid-motions", Map.of("size", 3, "count", 3));
    }
  }

  @Nested
  class CauchyPoseCost extends ObjectiveContract {
    CauchyPoseCost() {
      super(
          "pose-graph",
          Map.of("graph", MOVED, "loss", "cauchy", "loss-scale", 2),
          "rigid-motions",
          Map.of("size", 3, "count", 3));
    }
  }

  @Nested
  class HuberSyncCost extends ObjectiveContract {
    HuberSyncCost() {
      super(
          "rotation-sync",
          Map.of("graph", POSES, "loss", "huber"),
          "rotations",
          Map.of("size", 3, "count", 3));
    }
  }

  @Nested
  class ScaledPcaCost extends ObjectiveContract {
    ScaledPcaCost() {
      super("pca", Map.of("data", TALL, "components", 3, "scale", true), "grassmann", STIEFEL);
    }
  }

  @Nested
  class BiasedCompletionCost extends ObjectiveContract {
    BiasedCompletionCost() {
      super(
          "matrix-completion",
          Map.of("entries", ENTRIES, "rank", 2, "biases", true, "regularization", 0.3),
          "euclidean",
          Map.of("rows", 11, "columns", 3));
    }
  }

  @Nested
  class RidgeCompletionCost extends ObjectiveContract {
    RidgeCompletionCost() {
      super(
          "matrix-completion",
          Map.of("entries", ENTRIES, "rank", 2, "biases", true, "regularization", "auto"),
          "euclidean",
          Map.of("rows", 11, "columns", 3));
    }
  }

  @Nested
  class WeightedCorrelationCost extends ObjectiveContract {
    WeightedCorrelationCost() {
      super(
          "nearest-correlation",
          Map.of("matrix", A, "rank", 3, "weights", new double[][] {{1, 2, 3, 4, 5, 6, 7}}),
          "oblique",
          UNIT_ROWS);
    }
  }

  @Nested
  class ScaledProcrustesCost extends ObjectiveContract {
    ScaledProcrustesCost() {
      super(
          "procrustes",
          Map.of(
              "source",
              TALL,
              "target",
              Matrices.gaussian(new Shape(20, 3), new Random(3)),
              "center",
              true,
              "scale",
              true),
          "stiefel",
          STIEFEL);
    }
  }

  @Nested
  class PcaCost extends ObjectiveContract {
    PcaCost() {
      super("pca", Map.of("data", TALL, "components", 3), "grassmann", STIEFEL);
    }
  }

  @Nested
  class KarcherCost extends ObjectiveContract {
    KarcherCost() {
      super(
          "karcher-mean",
          Map.of("matrices", STACK, "weights", List.of(1, 2, 3)),
          "spd",
          Map.of("size", 4, "metric", "affine-invariant"));
    }
  }

  @Nested
  class CompletionCost extends ObjectiveContract {
    CompletionCost() {
      super(
          "matrix-completion",
          Map.of("entries", ENTRIES, "rank", 2, "regularization", 0.3),
          "fixed-rank",
          Map.of("rows", 5, "columns", 6, "rank", 2));
    }
  }

  @Nested
  class CorrelationCost extends ObjectiveContract {
    CorrelationCost() {
      super("nearest-correlation", Map.of("matrix", A, "rank", 3), "oblique", UNIT_ROWS);
    }
  }

  @Nested
  class GeneralizedCost extends ObjectiveContract {
    GeneralizedCost() {
      super(
          "generalized-eigen",
          Map.of("matrix", STACK.get(0), "mass", STACK.get(1), "count", 2),
          "generalized-grassmann",
          Map.of("matrix", STACK.get(1), "columns", 2));
    }
  }

  @Nested
  class DiagonalizationCost extends ObjectiveContract {
    DiagonalizationCost() {
      super("joint-diagonalization", Map.of("matrices", STACK), "rotations", Map.of("size", 4));
    }
  }

  @Nested
  class ProcrustesCost extends ObjectiveContract {
    ProcrustesCost() {
      super(
          "procrustes",
          Map.of("source", TALL, "target", Matrices.gaussian(new Shape(20, 3), new Random(3))),
          "stiefel",
          STIEFEL);
    }
  }
}
