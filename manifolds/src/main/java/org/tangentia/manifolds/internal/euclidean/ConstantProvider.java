package org.tangentia.manifolds.internal.euclidean;

import java.util.Optional;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/** Provides the manifold {@code constant}: an affine subspace without directions. */
public final class ConstantProvider extends ManifoldProvider {
  private static final Setting<DMatrix> VALUE = Setting.matrix("value", "the one point");

  public ConstantProvider() {
    super("constant", "One point: a part of a product that is held fixed", VALUE);
  }

  static Manifold at(DMatrixRMaj point) {
    return new AffineSubspace(
        new LinearSubspace(
            Shape.of(point),
            0,
            DMatrixRMaj::createLike,
            x -> Optional.of(new DMatrixSparseCSC(x.getNumElements(), 0))),
        point);
  }

  @Override
  public Manifold create(Context context) {
    return at(new DMatrixRMaj(context.get(VALUE)));
  }
}
