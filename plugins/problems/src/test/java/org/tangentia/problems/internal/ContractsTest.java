package org.tangentia.problems.internal;

import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.ops.DConvertMatrixStruct;
import org.junit.jupiter.api.Nested;
import org.tangentia.linalg.Matrices;
import org.tangentia.linalg.Shape;
import org.tangentia.testkit.ObjectiveContract;

/** Every objective inherits its contract. */
class ContractsTest {
  private static final DMatrixRMaj A =
      Matrices.sym(Matrices.gaussian(new Shape(7, 7), new Random(1)));
  private static final Map<String, Object> DENSE = Map.of("matrix", A);
  private static final Map<String, Object> SPARSE =
      Map.of("matrix", DConvertMatrixStruct.convert(A, (DMatrixSparseCSC) null, 0.3));
  private static final Map<String, Integer> STIEFEL = Map.of("rows", 7, "columns", 3);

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
}
