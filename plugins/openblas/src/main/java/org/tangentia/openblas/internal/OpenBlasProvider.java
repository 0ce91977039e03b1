package org.tangentia.openblas.internal;

import org.tangentia.linalg.Backend;
import org.tangentia.spi.BackendProvider;
import org.tangentia.spi.Context;

/**
 * Provides the {@code openblas} back end. The native library loads at the first {@link #create}.
 */
public final class OpenBlasProvider implements BackendProvider {
  /** For {@link java.util.ServiceLoader}. */
  public OpenBlasProvider() {}

  @Override
  public String name() {
    return OpenBlasBackend.NAME;
  }

  @Override
  public String summary() {
    return "Native, multi-threaded dense products and decompositions from OpenBLAS.";
  }

  @Override
  public boolean repays(double work) {
    return work >= 5e5;
  }

  @Override
  public Backend create(Context context) {
    Library.requireBlas();
    return new OpenBlasBackend();
  }
}
