package org.tangentia.formats.internal.graph;

import java.util.List;
import org.tangentia.formats.internal.Signatures;
import org.tangentia.spi.Context;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;
import org.tangentia.spi.Setting;

/** Provides the pose graphs of g2o. */
public final class G2oProvider extends MatrixFormatProvider {
  private static final Setting<Boolean> INFORMATION =
      Setting.flag("information", "keep the upper triangle of each edge's information matrix")
          .orElse(false);
  private static final Setting<Boolean> VERTICES =
      Setting.flag("vertices", "read the vertices, each as its id and pose, and not the edges")
          .orElse(false);

  public G2oProvider() {
    super(
        "g2o",
        "Pose graphs of g2o or TORO, read as a row per edge: i j x y angle, or i j x y z qx qy qz qw",
        List.of("g2o"),
        INFORMATION,
        VERTICES);
  }

  @Override
  public boolean recognizes(byte[] start) {
    return G2oFormat.begins(Signatures.text(start));
  }

  @Override
  public boolean writes() {
    return false;
  }

  @Override
  public boolean writes(String output) {
    return output.equals("poses");
  }

  @Override
  public MatrixFormat create(Context context) {
    return new G2oFormat(context.get(INFORMATION), context.get(VERTICES), context::note);
  }
}
