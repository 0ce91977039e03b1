package org.tangentia.problems.internal.poses;

import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.linalg.ConjugateGradients;
import org.tangentia.spi.Matrices;

/**
 * Minimizes over the points of the relaxation, which are not on the run's manifold, by trust
 * regions with Steihaug's truncated conjugate gradients.
 */
final class LiftedTrustRegion {
  /**
   * The Hessian products for all solves together. Where more are needed, the staircase gives up.
   */
  private static final int BUDGET = 10_000;

  private static final int MOST_ITERATIONS = 100;
  private static final int MOST_PRODUCTS = 200;

  /** The method ends when a full step predicts a decrease of this share of the cost. */
  private static final double LAST_DECREASE = 1e-11;

  /** Each solve of Newton's equation reduces the residual by this factor. */
  private static final double FORCING = 0.1;

  final BooleanSupplier isInterrupted;

  private final UnaryOperator<DMatrixRMaj> preconditioner;
  private int products;

  /** Takes the inverse of Q, in whose norm a step's squared length is a cost. */
  LiftedTrustRegion(UnaryOperator<DMatrixRMaj> preconditioner, BooleanSupplier isInterrupted) {
    this.preconditioner = preconditioner;
    this.isInterrupted = isInterrupted;
  }

  boolean mayGoOn() {
    return products < BUDGET && !isInterrupted.getAsBoolean();
  }

  LiftedPoint minimize(LiftedPoint start) {
    LiftedPoint y = start;
    double radius = 0.25 * Math.sqrt(y.cost);
    for (int k = 0; k < MOST_ITERATIONS && mayGoOn(); k++) {
      Path path = new Path(radius);
      DMatrixRMaj step = path.follow(y);
      LiftedPoint trial = y.retracted(Matrices.add(y.point(), 1, step));
      double ratio = (y.cost - trial.cost) / path.decrease;
      y = trial.cost < y.cost ? trial : y;
      if (!(path.decrease > LAST_DECREASE * y.cost)) {
        break;
      }
      radius =
          ratio > 0.75
              ? Math.max(radius, 2 * path.length())
              : ratio > 0.25 ? radius : path.length() / 4;
    }
    return y;
  }

  /** The path of conjugate gradients up to the boundary. Recurrences give its length. */
  private final class Path implements Predicate<ConjugateGradients.Segment> {
    /** The decrease of the cost that the model predicts. */
    double decrease;

    private final double radius;

    // The inner products of the path's end p and of its direction d.
    private double pp;
    private double pd;
    private double dd;

    private double lastDescent = Double.POSITIVE_INFINITY;
    private @Nullable DMatrixRMaj lastPiece;

    Path(double radius) {
      this.radius = radius;
    }

    double length() {
      return Math.sqrt(pp);
    }

    DMatrixRMaj follow(LiftedPoint y) {
      DMatrixRMaj inside =
          new ConjugateGradients(y, y::halfHessian, r -> y.project(preconditioner.apply(r)))
              .solve(Matrices.scale(-1, y.halfGradient()), FORCING, MOST_PRODUCTS, this);
      return lastPiece == null ? inside : Matrices.add(inside, 1, lastPiece);
    }

    @Override
    public boolean test(ConjugateGradients.Segment segment) {
      products++;
      double beta = segment.descent() / lastDescent;
      lastDescent = segment.descent();
      pd *= beta;
      dd = segment.descent() + beta * beta * dd;
      double toBoundary = (Math.sqrt(pd * pd + dd * (radius * radius - pp)) - pd) / dd;
      boolean staysInside = segment.descent() < toBoundary * segment.curvature();
      double t = staysInside ? segment.descent() / segment.curvature() : toBoundary;
      decrease += t * (2 * segment.descent() - t * segment.curvature());
      pp += t * (2 * pd + t * dd);
      pd += t * dd;
      lastPiece = staysInside ? null : Matrices.scale(t, segment.direction());
      return staysInside;
    }
  }
}
