package org.tangentia.formats.internal;

import java.util.List;
import org.tangentia.spi.Context;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;
import org.tangentia.spi.Setting;

/** Provides MATLAB's files of level 5. */
public final class MatProvider implements MatrixFormatProvider {
  @Override
  public String name() {
    return "mat";
  }

  @Override
  public String summary() {
    return "MATLAB's and Octave's files, as save -v7 writes them, dense or sparse";
  }

  @Override
  public List<String> extensions() {
    return List.of("mat");
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(Variables.SETTING, Complex.SETTING);
  }

  @Override
  public MatrixFormat create(Context context) {
    return new MatFormat(
        context.find(Variables.SETTING),
        context.find(Complex.SETTING).orElse(false),
        context::note);
  }
}
