package org.tangentia.formats.internal;

import java.util.List;
import org.tangentia.spi.Context;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;

/** Provides the pose graphs of g2o. */
public final class G2oProvider implements MatrixFormatProvider {
  @Override
  public String name() {
    return "g2o";
  }

  @Override
  public String summary() {
    return "Pose graphs, read as a row per edge: i j x y angle, or i j x y z qx qy qz qw";
  }

  @Override
  public List<String> extensions() {
    return List.of("g2o");
  }

  @Override
  public boolean writes() {
    return false;
  }

  @Override
  public MatrixFormat create(Context context) {
    return new G2oFormat(context::note);
  }
}
