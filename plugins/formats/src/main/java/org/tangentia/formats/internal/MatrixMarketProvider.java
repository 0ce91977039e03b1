package org.tangentia.formats.internal;

import java.util.List;
import org.tangentia.spi.Context;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;
import org.tangentia.spi.Setting;

/** Provides the Matrix Market exchange format. */
public final class MatrixMarketProvider implements MatrixFormatProvider {
  @Override
  public String name() {
    return "matrix-market";
  }

  @Override
  public String summary() {
    return "Matrix Market text files, sparse (coordinate) or dense (array)";
  }

  @Override
  public List<String> extensions() {
    return List.of("mtx", "mm");
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(Complex.SETTING);
  }

  @Override
  public MatrixFormat create(Context context) {
    return new MatrixMarketFormat(context.find(Complex.SETTING).orElse(false), context::note);
  }
}
