package org.tangentia.formats.internal;

import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.tangentia.testkit.MatrixFormatContract;

/** Every format inherits its contract. */
class ContractsTest {
  @Nested
  class Csv extends MatrixFormatContract {
    Csv() {
      super("csv", Map.of());
    }
  }

  @Nested
  class MatrixMarket extends MatrixFormatContract {
    MatrixMarket() {
      super("matrix-market", Map.of());
    }
  }

  @Nested
  class Npy extends MatrixFormatContract {
    Npy() {
      super("npy", Map.of());
    }
  }

  @Nested
  class Npz extends MatrixFormatContract {
    Npz() {
      super("npz", Map.of());
    }
  }

  @Nested
  class Mat extends MatrixFormatContract {
    Mat() {
      super("mat", Map.of());
    }
  }
}
