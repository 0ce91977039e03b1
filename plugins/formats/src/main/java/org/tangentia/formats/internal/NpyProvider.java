package org.tangentia.formats.internal;

import java.util.List;
import org.tangentia.spi.Context;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;
import org.tangentia.spi.Setting;

/** Provides NumPy's binary format for one array. */
public final class NpyProvider implements MatrixFormatProvider {
  @Override
  public String name() {
    return "npy";
  }

  @Override
  public String summary() {
    return "NumPy's binary array files, as numpy.save writes them";
  }

  @Override
  public List<String> extensions() {
    return List.of("npy");
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(Complex.SETTING);
  }

  @Override
  public MatrixFormat create(Context context) {
    return new NpyFormat(context.find(Complex.SETTING).orElse(false), context::note);
  }
}
