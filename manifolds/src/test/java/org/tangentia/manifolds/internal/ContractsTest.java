package org.tangentia.manifolds.internal;

import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Nested;
import org.tangentia.testkit.ManifoldContract;
import org.tangentia.testkit.RetractionContract;

/** Every manifold and retraction inherits its contract. */
class ContractsTest {
  private static final Map<String, Integer> MATRIX = Map.of("rows", 5, "columns", 3);
  private static final Map<String, Integer> SIZE = Map.of("size", 4);
  private static final Map<String, Object> AFFINE = Map.of("size", 4, "metric", "affine-invariant");

  @Nested
  class EuclideanSpace extends ManifoldContract {
    EuclideanSpace() {
      super("euclidean", MATRIX);
    }
  }

  @Nested
  class UnitSphere extends ManifoldContract {
    UnitSphere() {
      super("sphere", SIZE);
    }
  }

  @Nested
  class TallStiefel extends ManifoldContract {
    TallStiefel() {
      super("stiefel", MATRIX);
    }
  }

  @Nested
  class SquareStiefel extends ManifoldContract {
    SquareStiefel() {
      super("stiefel", Map.of("rows", 3, "columns", 3));
    }
  }

  @Nested
  class AffineSpd extends ManifoldContract {
    AffineSpd() {
      super("spd", AFFINE);
    }
  }

  @Nested
  class FlatSpd extends ManifoldContract {
    FlatSpd() {
      super("spd", SIZE);
    }

    @Override
    protected List<DMatrixRMaj> invalidPoints() {
      return List.of(CommonOps_DDRM.diag(1, 1, 1, -1), CommonOps_DDRM.diag(1, 1, 1, 0));
    }
  }

  @Nested
  class Addition extends RetractionContract {
    Addition() {
      super("addition", Map.of(), "euclidean", MATRIX);
    }
  }

  @Nested
  class Normalization extends RetractionContract {
    Normalization() {
      super("normalization", Map.of(), "sphere", SIZE);
    }
  }

  @Nested
  class GreatCircle extends RetractionContract {
    GreatCircle() {
      super("exp", Map.of(), "sphere", SIZE);
    }
  }

  @Nested
  class Qr extends RetractionContract {
    Qr() {
      super("qr", Map.of(), "stiefel", MATRIX);
    }
  }

  @Nested
  class Polar extends RetractionContract {
    Polar() {
      super("polar", Map.of(), "stiefel", MATRIX);
    }
  }

  @Nested
  class Cayley extends RetractionContract {
    Cayley() {
      super("cayley", Map.of(), "stiefel", MATRIX);
    }
  }

  @Nested
  class Geodesic extends RetractionContract {
    Geodesic() {
      super("exp", Map.of(), "spd", AFFINE);
    }
  }

  @Nested
  class SecondOrder extends RetractionContract {
    SecondOrder() {
      super("second-order", Map.of(), "spd", AFFINE);
    }
  }
}
