package org.tangentia.internal.wiring;

import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Backend;
import org.tangentia.spi.BackendProvider;
import org.tangentia.spi.Context;

/** Provides the pure-Java back end. */
public final class EjmlProvider extends BackendProvider {

  public EjmlProvider() {
    super("ejml", "Pure Java; needs no loading, and repeats bit for bit");
  }

  @Override
  public boolean isWorthLoading(double work) {
    return false;
  }

  @Override
  public Backend create(Context context) {
    return new EjmlBackend();
  }
}
