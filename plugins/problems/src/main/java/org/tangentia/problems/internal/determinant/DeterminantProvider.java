package org.tangentia.problems.internal.determinant;

import java.util.Map;
import org.tangentia.spi.Context;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Settings;

/** Provides {@code determinant}. */
public final class DeterminantProvider extends ObjectiveProvider {
  public DeterminantProvider() {
    super("determinant", "(det X - 1)^2, for square matrices");
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    return Map.of("manifold.type", "spd");
  }

  @Override
  public Objective create(Context context) {
    return new Determinant(context.backend());
  }
}
