package org.tangentia.directions.internal;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Line;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.TangentSpace;
import org.tangentia.spi.Trial;

/**
 * The direction p = −z + βd, where z = M grad f is the preconditioned gradient and d the
 * transported last direction. It restarts with β = 0 where β is negative or has no value, where p
 * would hardly descend, and by Powell's test.
 *
 * @param restart Powell's test: the |⟨z, last gradient⟩|/⟨z, gradient⟩ from which to restart
 */
record ConjugateGradient(Formula formula, double restart) implements DirectionRule {
  /**
   * The least slope of p, as a share of that of −z. A flatter direction would waste a line search.
   */
  private static final double LEAST_DESCENT = 0.01;

  private static final String CARRIED = "direction-and-gradient";
  private static final String LAST_SQUARE = "last-square";

  /** The formulas for β. Below, y is the gradient less the transported last one. */
  enum Formula {
    HESTENES_STIEFEL,
    POLAK_RIBIERE,
    FLETCHER_REEVES,
    DAI_YUAN,
    HAGER_ZHANG
  }

  @Override
  public DMatrixRMaj direction(Iterate x, Memory memory) {
    TangentSpace space = x.space();
    DMatrixRMaj g = x.gradient();
    DMatrixRMaj z = x.precondition(g);
    double square = space.inner(g, z);
    Double lastSquare = memory.numbers().put(LAST_SQUARE, square);
    List<DMatrixRMaj> carried = memory.matrices(CARRIED);
    if (lastSquare == null
        || carried.isEmpty()
        || Math.abs(space.inner(z, carried.get(1))) >= restart * square) {
      return Matrices.scale(-1, z);
    }
    DMatrixRMaj d = carried.get(0);
    DMatrixRMaj y = Matrices.add(g, -1, carried.get(1));
    double dy = space.inner(d, y);
    double dg = space.inner(d, g);
    double beta =
        switch (formula) {
          case FLETCHER_REEVES -> square / lastSquare;
          case POLAK_RIBIERE -> space.inner(z, y) / lastSquare;
          case HESTENES_STIEFEL -> space.inner(z, y) / dy;
          case DAI_YUAN -> square / dy;
          case HAGER_ZHANG ->
              (space.inner(z, y) - 2 * space.inner(y, x.precondition(y)) * (dg / dy)) / dy;
        };
    boolean usable =
        beta > 0 && Double.isFinite(beta) && beta * dg - square <= -LEAST_DESCENT * square;
    return Matrices.combine(-1, z, usable ? beta : 0, d);
  }

  @Override
  public void update(Trial accepted, Memory memory) {
    Line line = accepted.line();
    memory.matrices(CARRIED).clear();
    memory.matrices(CARRIED).add(accepted.transport(line.direction()));
    memory.matrices(CARRIED).add(accepted.transport(line.origin().gradient()));
  }
}
