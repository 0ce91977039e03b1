package org.tangentia.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.TangentSpace;

/**
 * Lanczos's method for a self-adjoint map A of a tangent space. It builds an orthonormal basis Q of
 * the Krylov space of a start vector, in which A is the tridiagonal matrix T = QᵀAQ. The eigenpairs
 * of T give the Ritz pairs, which approximate the extreme eigenpairs of A.
 *
 * <p>Each new vector is orthogonalized against all earlier ones, so the basis is kept in memory. An
 * instance is used by one thread.
 */
public final class Lanczos {
  /** A remainder of this share of A[q] is rounding error: the basis spans an invariant subspace. */
  private static final double BREAKDOWN = 1e-10;

  private final TangentSpace space;
  private final UnaryOperator<DMatrixRMaj> operator;
  private final List<DMatrixRMaj> basis = new ArrayList<>();
  private final List<Double> diagonal = new ArrayList<>();

  /** Entry k is the norm of the vector that became, or will become, vector k of the basis. */
  private final List<Double> norms = new ArrayList<>();

  private DMatrixRMaj remainder;

  /** Begins with an empty basis. The start is a tangent vector. */
  public Lanczos(TangentSpace space, UnaryOperator<DMatrixRMaj> operator, DMatrixRMaj start) {
    this.space = space;
    this.operator = operator;
    remainder = start;
    norms.add(space.norm(start));
  }

  /**
   * Grows the basis to the given size, by one product with A for each vector. It stays smaller if
   * it spans an invariant subspace, or if a product is not finite.
   */
  public void growTo(int size) {
    while (basis.size() < size && remainderNorm() > 0) {
      DMatrixRMaj q = Matrices.scale(1 / remainderNorm(), remainder);
      basis.add(q);
      DMatrixRMaj product = operator.apply(q);
      boolean finite = Matrices.isFinite(product);
      diagonal.add(finite ? space.inner(q, product) : 0);
      // The second pass removes what rounding has left of the first.
      remainder = orthogonalize(orthogonalize(product));
      double norm = space.norm(remainder);
      norms.add(finite && norm > BREAKDOWN * space.norm(product) ? norm : 0);
    }
  }

  private DMatrixRMaj orthogonalize(DMatrixRMaj u) {
    DMatrixRMaj lowered = space.metric(u);
    DMatrixRMaj coordinates = new DMatrixRMaj(size(), 1);
    Arrays.setAll(coordinates.data, k -> Matrices.dot(basis.get(k), lowered));
    return space.project(Matrices.add(u, -1, vector(coordinates)));
  }

  /** The number of vectors in the basis. */
  public int size() {
    return basis.size();
  }

  /** Returns T. */
  public DMatrixRMaj tridiagonal() {
    DMatrixRMaj t = new DMatrixRMaj(size(), size());
    for (int i = 0; i < size(); i++) {
      t.set(i, i, diagonal.get(i));
      if (i > 0) {
        t.set(i, i - 1, norms.get(i));
        t.set(i - 1, i, norms.get(i));
      }
    }
    return t;
  }

  /**
   * The norm of the part of A[q] that lies outside the basis, for its last vector q. So ‖A[Qy] −
   * QTy‖ is this norm times the size of the last entry of y. It is 0 if the basis cannot grow.
   */
  public double remainderNorm() {
    return norms.get(size());
  }

  /** Returns Qy for a column y with one entry for each vector of the basis. */
  public DMatrixRMaj vector(DMatrixRMaj y) {
    DMatrixRMaj sum = remainder.createLike();
    for (int k = 0; k < size(); k++) {
      CommonOps_DDRM.addEquals(sum, y.get(k), basis.get(k));
    }
    return sum;
  }
}
