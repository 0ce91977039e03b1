package org.tangentia.testkit;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.check.Law;
import org.tangentia.spi.Engine;

/**
 * The laws of an {@link Engine} and of its samples. Each row is in a sum exactly once, sums repeat
 * bit for bit, and a bad source is refused by name. The order of the rows is free.
 */
public abstract class EngineContract extends Contract {
  private final Supplier<Engine> engine;

  /** Tests the engine with the given name and settings. */
  protected EngineContract(String name, Map<String, ?> settings) {
    super(PluginKind.ENGINE, "", name);
    this.engine = () -> plugins.engine(name, settings);
  }

  /**
   * Stores rows where the engine can read them, with all their digits, and returns the location.
   * Each call must use a new location. An entry may be NaN.
   */
  protected abstract String store(DMatrixRMaj rows) throws IOException;

  @Override
  final List<Law> laws() {
    return new EngineLaws(engine.get(), this::store).all();
  }
}
