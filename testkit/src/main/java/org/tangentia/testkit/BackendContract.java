package org.tangentia.testkit;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Operator;

/**
 * The laws of {@link Backend} and {@link Operator}, checked against their definitions.
 *
 * <p>Sizes run from empty to some hundred rows, to reach both sides of any dispatch by size. Every
 * argument has NaN in its array beyond the last entry, and every call is checked to leave its
 * arguments bit-identical and to return new matrices.
 */
public abstract class BackendContract {
  private final List<Backend> created = new ArrayList<>();

  /** For subclasses. */
  protected BackendContract() {}

  /** Returns the back end for one test, after which it is closed . */
  protected abstract Backend backend();

  @TestFactory
  final List<DynamicTest> products() {
    return new BackendProductLaws(guarded()).tests();
  }

  @TestFactory
  final List<DynamicTest> decompositions() {
    return new BackendDecompositionLaws(guarded()).tests();
  }

  @TestFactory
  final List<DynamicTest> refusals() {
    return new BackendRefusalLaws(guarded()).tests();
  }

  @TestFactory
  final List<DynamicTest> operators() {
    return new BackendOperatorLaws(guarded()).tests();
  }

  @AfterEach
  final void closeBackends() {
    for (Backend backend : created) {
      backend.close();
    }
    created.clear();
  }

  private Backend guarded() {
    Backend backend = backend();
    created.add(backend);
    return BackendGuard.around(Backend.class, backend);
  }
}
