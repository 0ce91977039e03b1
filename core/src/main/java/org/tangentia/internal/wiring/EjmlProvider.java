package org.tangentia.internal.wiring;

import org.tangentia.linalg.Backend;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.BackendProvider;
import org.tangentia.spi.Context;

/** Provides the pure-Java back end. */
public final class EjmlProvider implements BackendProvider {
  public EjmlProvider() {}

  @Override
  public String name() {
    return "ejml";
  }

  @Override
  public String summary() {
    return "Pure Java; needs no loading, and repeats bit for bit";
  }

  @Override
  public boolean repays(double work) {
    return false;
  }

  @Override
  public Backend create(Context context) {
    return new EjmlBackend();
  }
}
