package org.tangentia.formats.internal;

import java.util.List;
import org.tangentia.spi.Context;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;
import org.tangentia.spi.Setting;

/** Provides NumPy's archives of arrays. */
public final class NpzProvider implements MatrixFormatProvider {
  @Override
  public String name() {
    return "npz";
  }

  @Override
  public String summary() {
    return "NumPy's archives, from numpy.savez, and sparse matrices from scipy.sparse.save_npz";
  }

  @Override
  public List<String> extensions() {
    return List.of("npz");
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(Variables.SETTING, Complex.SETTING);
  }

  @Override
  public MatrixFormat create(Context context) {
    return new NpzFormat(
        context.find(Variables.SETTING),
        context.find(Complex.SETTING).orElse(false),
        context::note);
  }
}
