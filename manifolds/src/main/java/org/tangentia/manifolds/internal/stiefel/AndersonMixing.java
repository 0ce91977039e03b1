package org.tangentia.manifolds.internal.stiefel;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Matrices;

/**
 * Anderson's acceleration of an iteration x ← x + r(x). Past steps predict how r changes, and the
 * next step is the one for which that prediction is least.
 */
final class AndersonMixing {
  /** A change of r counts as known if this share of it is left after orthogonalization. */
  private static final double DEPENDENT = 1e-6;

  /** A change of x, and the change of r that it caused. Those of r are orthonormal. */
  private record Pair(DMatrixRMaj x, DMatrixRMaj r) {
    Pair minusPartAlong(Pair known) {
      double share = Matrices.dot(known.r, r);
      return new Pair(Matrices.add(x, -share, known.x), Matrices.add(r, -share, known.r));
    }
  }

  private final int memory;
  private final List<Pair> changes = new ArrayList<>();
  private @Nullable Pair last;

  AndersonMixing(int memory) {
    this.memory = memory;
  }

  /** Returns the step from x, given r(x). */
  DMatrixRMaj step(DMatrixRMaj x, DMatrixRMaj r) {
    if (last != null) {
      remember(new Pair(Matrices.add(x, -1, last.x), Matrices.add(r, -1, last.r)));
    }
    last = new Pair(x, r);
    Pair rest = withoutKnownParts(new Pair(x.createLike(), r));
    return Matrices.add(rest.x, 1, rest.r);
  }

  private void remember(Pair change) {
    Pair fresh = withoutKnownParts(change);
    if (changes.size() == memory
        || !(Matrices.norm(fresh.r) > DEPENDENT * Matrices.norm(change.r))) {
      changes.clear();
      fresh = change;
    }
    double length = Matrices.norm(fresh.r);
    if (length > 0) {
      changes.add(
          new Pair(Matrices.scale(1 / length, fresh.x), Matrices.scale(1 / length, fresh.r)));
    }
  }

  private Pair withoutKnownParts(Pair pair) {
    Pair rest = pair;
    for (Pair known : changes) {
      rest = rest.minusPartAlong(known);
    }
    return rest;
  }
}
