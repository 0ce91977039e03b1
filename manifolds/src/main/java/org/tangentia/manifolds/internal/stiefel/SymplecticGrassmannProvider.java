package org.tangentia.manifolds.internal.stiefel;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.Quotient;
import org.tangentia.manifolds.internal.WithMetric;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/**
 * Provides the manifold {@code symplectic-grassmann}: the spans of symplectic frames. A tangent
 * vector U at X has XᵀJU = 0, which leaves out every change of the frame within its span.
 */
public final class SymplecticGrassmannProvider extends ManifoldProvider {
  public SymplecticGrassmannProvider() {
    super(
        "symplectic-grassmann",
        "Symplectic subspaces, each as a matrix with X'JX = J",
        SymplecticStiefelProvider.ROWS,
        SymplecticStiefelProvider.COLUMNS);
  }

  @Override
  public Manifold create(Context context) {
    Backend backend = context.backend();
    Manifold frames = new SymplecticStiefelProvider().create(context);
    long k = frames.shape().columns();
    return new WithMetric(
        new Quotient(
            frames,
            k * (k + 1) / 2,
            x -> {
              DMatrixRMaj normals = backend.qr(SymplecticStiefel.timesJ(x)).q();
              return u ->
                  backend.multiplyAdd(-1, normals, backend.multiplyTransposeA(normals, u), u);
            },
            quotient -> Optional.empty()),
        x -> new SpanMetric(x, backend));
  }
}
