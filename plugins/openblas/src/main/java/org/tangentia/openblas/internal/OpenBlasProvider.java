package org.tangentia.openblas.internal;

import org.tangentia.spi.Backend;
import org.tangentia.spi.BackendProvider;
import org.tangentia.spi.Context;

/**
 * Provides the {@code openblas} back end. The native library loads at the first {@link #create}.
 */
public final class OpenBlasProvider extends BackendProvider {
  /** Loading OpenBLAS takes 0.3 to 0.7 s, which a problem with less work would not win back. */
  private static final double MIN_WORK = 5e5;

  public OpenBlasProvider() {
    super(
        OpenBlasBackend.NAME,
        "Native, multi-threaded dense products and decompositions from OpenBLAS");
  }

  @Override
  public boolean isWorthLoading(double work) {
    return work >= MIN_WORK;
  }

  @Override
  public Backend create(Context context) {
    NativeLibrary.requireBlas();
    return new OpenBlasBackend();
  }
}
