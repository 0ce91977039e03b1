package sample;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;

/** Adds a retraction to the Stiefel manifold. As a start it is the polar one, by an SVD. */
public final class SampleRetraction extends RetractionProvider {

  public SampleRetraction() {
    super("stiefel", "sample", "The orthonormal matrix nearest to X + P");
  }

  @Override
  public Retraction create(Context context) {
    Backend backend = context.backend();
    return (space, p) -> {
      // Work that all step lengths share belongs here, outside the curve.
      DMatrixRMaj x = space.point();
      return alpha -> {
        Backend.Svd svd = backend.svd(Matrices.add(x, alpha, p));
        return Retraction.Step.to(backend.multiplyTransposeB(svd.u(), svd.v()));
      };
    };
  }
}
