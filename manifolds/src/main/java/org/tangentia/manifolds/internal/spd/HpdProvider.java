package org.tangentia.manifolds.internal.spd;

import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;

/** Provides the manifold {@code hpd}. */
public final class HpdProvider extends ManifoldProvider {
  static final Setting<Boolean> UNIT =
      Setting.flag("unit-determinant", "only the matrices with determinant 1").orElse(false);

  public HpdProvider() {
    super("hpd", "Hermitian positive definite n x n matrices", SizeSettings.SIZE, UNIT);
  }

  @Override
  public Manifold create(Context context) {
    MatrixAlgebra algebra = MatrixAlgebra.complex(context.backend());
    int n = context.get(SizeSettings.SIZE);
    Manifold cone = new Hpd(algebra, algebra.shape(n, n, context, SizeSettings.SIZE));
    return context.get(UNIT) ? new UnitDeterminant(cone, algebra, true) : cone;
  }
}
