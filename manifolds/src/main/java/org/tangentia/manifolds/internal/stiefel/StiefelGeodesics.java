package org.tangentia.manifolds.internal.stiefel;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.group.GroupGeodesics;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Shape;

/**
 * The geodesics of the Stiefel manifold under the Euclidean metric. One stays in the span of its
 * ends, which has at most twice as many dimensions as X has columns. In an orthonormal basis of
 * that span, X is [I; 0], a velocity is [A; R] with a skew A, and the geodesic ends at exp([2A −Rᵀ;
 * R 0]) [I; 0] exp(−A).
 *
 * <p>The logarithm is found by shooting: the gap at the end is carried back to correct the
 * velocity, with Anderson's acceleration. Shooting converges only from a good guess, which comes
 * from a polygon between the two points that is pulled tight.
 */
record StiefelGeodesics(Backend backend) implements Geodesics {
  private static final int MOST_STEPS = 1000;

  /** A polygon with so many sides, and no more, is tried before the search gives up. */
  private static final int MOST_SIDES = 64;

  /** A polygon is tightened with so many sweeps for each of its sides. */
  private static final int SWEEPS_PER_SIDE = 4;

  /** Up to this chord, the chord itself is a good guess. */
  private static final double NEAR = 1.5;

  /** A geodesic is the one that the polygon follows if it is at most this much longer. */
  private static final double SLACK = 1.03;

  /** A change of this size chooses among midpoints that are equally good. */
  private static final double TIE_BREAK = 1e-3;

  /** Anderson's method combines so many steps. */
  private static final int MEMORY = 150;

  /** The longest correction, in radians. A longer one might leap to a longer geodesic. */
  private static final double MOST_TURN = 0.2;

  /** A gap of this size for each column is rounding, once it has stopped falling. */
  private static final double ROUNDING = 1e-13;

  @Override
  public boolean isClosedForm() {
    return false;
  }

  /** Returns orthonormal columns that begin with X, and whose span holds Y. */
  private DMatrixRMaj commonBasis(DMatrixRMaj x, DMatrixRMaj y) {
    int spare = x.numRows - x.numCols;
    DMatrixRMaj others =
        spare >= x.numCols ? y : MatrixAlgebra.fixedGaussian(new Shape(x.numRows, spare));
    return spare == 0 ? x : backend.qr(CommonOps_DDRM.concatColumnsMulti(x, others)).q();
  }

  @Override
  public DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
    DMatrixRMaj basis = commonBasis(x, u);
    return backend.multiply(basis, new Shot(backend.multiplyTransposeA(basis, u)).end);
  }

  @Override
  public double distance(DMatrixRMaj x, DMatrixRMaj y) {
    return Matrices.norm(log(x, y));
  }

  @Override
  public DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y) {
    if (x.numRows == x.numCols) {
      if (backend.determinant(x).sign() != backend.determinant(y).sign()) {
        throw new NumericalException("no curve joins square matrices whose determinants differ");
      }
      return new GroupGeodesics(MatrixAlgebra.real(backend)).log(x, y);
    }
    DMatrixRMaj basis = commonBasis(x, y);
    DMatrixRMaj target = backend.multiplyTransposeA(basis, y);
    List<DMatrixRMaj> polygon = List.of(backend.multiplyTransposeA(basis, x), target);
    while (polygon.size() <= MOST_SIDES + 1) {
      int sides = polygon.size() - 1;
      DMatrixRMaj chord = Matrices.add(polygon.get(1), -1, polygon.get(0));
      double side = Matrices.norm(chord);
      if (side * Math.sqrt(sides) <= NEAR || sides == MOST_SIDES) {
        // No curve on the manifold bends more than a unit circle.
        double longest =
            SLACK * sides * 2 * Math.asin(Math.min(1, side / 2)) + ROUNDING * x.numCols;
        Optional<DMatrixRMaj> velocity =
            shoot(Matrices.scale(sides, tangent(chord)), target)
                .filter(found -> Matrices.norm(found) <= longest);
        if (velocity.isPresent()) {
          return backend.multiply(basis, velocity.get());
        }
      }
      polygon = refined(polygon);
    }
    throw new NumericalException("no geodesic between two frames was found");
  }

  /**
   * Halves each side, and then lowers the sum of the squared sides by successive over-relaxation.
   */
  private List<DMatrixRMaj> refined(List<DMatrixRMaj> polygon) {
    MatrixAlgebra algebra = MatrixAlgebra.real(backend);
    List<DMatrixRMaj> finer = new ArrayList<>(List.of(polygon.get(0)));
    DMatrixRMaj arbitrary = MatrixAlgebra.fixedGaussian(Shape.of(polygon.get(0)));
    for (int k = 1; k < polygon.size(); k++) {
      DMatrixRMaj sum = Matrices.add(polygon.get(k - 1), 1, polygon.get(k));
      finer.add(algebra.orthogonalPolarFactor(Matrices.add(sum, TIE_BREAK, arbitrary)));
      finer.add(polygon.get(k));
    }
    int sides = finer.size() - 1;
    double relaxation = 2 / (1 + Math.sin(Math.PI / sides));
    for (int sweep = 0; sides > 2 && sweep < SWEEPS_PER_SIDE * sides; sweep++) {
      for (int k = 1; k < sides; k++) {
        DMatrixRMaj sum = Matrices.add(finer.get(k - 1), 1, finer.get(k + 1));
        finer.set(
            k,
            algebra.orthogonalPolarFactor(
                Matrices.combine(relaxation / 2, sum, 1 - relaxation, finer.get(k))));
      }
    }
    return finer;
  }

  private Optional<DMatrixRMaj> shoot(DMatrixRMaj first, DMatrixRMaj target) {
    AndersonMixing mixing = new AndersonMixing(MEMORY);
    DMatrixRMaj velocity = first;
    double before = Double.POSITIVE_INFINITY;
    for (int k = 0; k < MOST_STEPS; k++) {
      Shot shot = new Shot(velocity);
      DMatrixRMaj gap = Matrices.add(target, -1, shot.end);
      double size = Matrices.norm(gap);
      if (size <= ROUNDING * target.numCols && size >= before / 2) {
        return Optional.of(velocity);
      }
      DMatrixRMaj correction = shot.carriedBack(gap);

      DMatrixRMaj step = mixing.step(velocity, correction);
      double turn = Matrices.norm(step) / Math.sqrt(target.numCols);
      velocity = Matrices.add(velocity, Math.min(1, MOST_TURN / turn), step);
      before = size;
    }
    return Optional.empty();
  }

  private static DMatrixRMaj top(DMatrixRMaj z) {
    return CommonOps_DDRM.extract(z, 0, z.numCols, 0, z.numCols);
  }

  private static DMatrixRMaj withTop(DMatrixRMaj z, DMatrixRMaj top) {
    DMatrixRMaj result = z.copy();
    CommonOps_DDRM.insert(top, result, 0, 0);
    return result;
  }

  private static DMatrixRMaj tangent(DMatrixRMaj z) {
    return withTop(z, Matrices.add(top(z), -1, Matrices.sym(top(z))));
  }

  /** The geodesic from [I; 0] with one velocity. */
  private final class Shot {
    private final DMatrixRMaj rotation;

    /** exp(−A/2) and exp(−A). */
    private final DMatrixRMaj half;

    private final DMatrixRMaj whole;
    private final DMatrixRMaj end;

    Shot(DMatrixRMaj velocity) {
      int n = velocity.numRows;
      DMatrixRMaj padded = new DMatrixRMaj(n, n);
      CommonOps_DDRM.insert(velocity, padded, 0, 0);
      rotation = expOfSkew(Matrices.add(padded, -1, CommonOps_DDRM.transpose(padded, null)));
      half = expOfSkew(Matrices.scale(-0.5, top(velocity)));
      whole = backend.multiply(half, half);
      end = backend.multiply(CommonOps_DDRM.extract(rotation, 0, n, 0, velocity.numCols), whole);
    }

    private DMatrixRMaj expOfSkew(DMatrixRMaj skew) {
      return new GroupGeodesics(MatrixAlgebra.real(backend))
          .exp(CommonOps_DDRM.identity(skew.numRows), skew);
    }

    /**
     * Carries a vector from the end to the start. If A or R is 0, this undoes all the turning that
     * the derivative of the exponential map does.
     */
    DMatrixRMaj carriedBack(DMatrixRMaj gap) {
      DMatrixRMaj z = backend.multiplyTransposeA(rotation, gap);
      DMatrixRMaj turned = backend.multiplyTransposeA(backend.multiply(half, whole), top(z));
      return tangent(withTop(z, backend.multiply(turned, half)));
    }
  }
}
