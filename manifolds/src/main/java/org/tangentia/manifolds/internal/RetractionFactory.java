package org.tangentia.manifolds.internal;

import java.util.function.Function;
import org.tangentia.spi.Context;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;

/** Provides a retraction that has no settings. */
abstract class RetractionFactory implements RetractionProvider {
  private final String manifold;
  private final String name;
  private final String summary;
  private final Function<Context, Retraction> constructor;

  RetractionFactory(
      String manifold, String name, String summary, Function<Context, Retraction> constructor) {
    this.manifold = manifold;
    this.name = name;
    this.summary = summary;
    this.constructor = constructor;
  }

  @Override
  public String manifold() {
    return manifold;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String summary() {
    return summary;
  }

  @Override
  public Retraction create(Context context) {
    return constructor.apply(context);
  }
}
