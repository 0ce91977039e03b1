package org.tangentia.formats.internal.graph;

import java.util.List;
import org.tangentia.spi.Context;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;

/** Provides the pose graphs of g2o. */
public final class G2oProvider extends MatrixFormatProvider {
  public G2oProvider() {
    super(
        "g2o",
        "Pose graphs, read as a row per edge: i j x y angle, or i j x y z qx qy qz qw",
        List.of("g2o"));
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
