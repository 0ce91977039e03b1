package org.tangentia.openblas.internal;

import org.jspecify.annotations.Nullable;
import org.tangentia.spi.PluginException;

/**
 * Loads JavaCPP's bindings to OpenBLAS, each once. BLAS and LAPACK are loaded separately, because
 * many solves need only BLAS. The cause of a failure is kept, since the JVM reports it only at the
 * first attempt to initialize a class.
 */
final class NativeLibrary {
  private NativeLibrary() {}

  static void requireBlas() {
    String failure = Blas.FAILURE;
    if (failure != null) {
      String platform = System.getProperty("os.name") + " " + System.getProperty("os.arch");
      throw new PluginException("OpenBLAS cannot be loaded on " + platform + ": " + failure);
    }
  }

  static boolean hasLapack() {
    return Lapack.FAILURE == null;
  }

  /** Returns why the binding did not load, or null if it did. */
  private static @Nullable String load(String binding) {
    try {
      Class.forName("org.bytedeco.openblas.global." + binding);
      return null;
    } catch (ClassNotFoundException | LinkageError e) {
      System.getLogger(NativeLibrary.class.getName())
          .log(System.Logger.Level.DEBUG, binding + " did not load", e);
      return reason(e);
    }
  }

  private static String reason(Throwable failure) {
    if (failure instanceof ExceptionInInitializerError && failure.getCause() != null) {
      return reason(failure.getCause());
    }
    String line = failure.toString().lines().findFirst().orElse("");
    return line.contains("no jniopenblas")
        ? "no native library for this platform is on the class path"
        : line;
  }

  private static final class Blas {
    static final @Nullable String FAILURE = load("openblas_nolapack");
  }

  private static final class Lapack {
    static final @Nullable String FAILURE = load("openblas");
  }
}
