package org.tangentia.solvers.internal.constrained;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.solvers.internal.Suppliers;
import org.tangentia.spi.Bounds;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Problem;

/**
 * A Lagrangian as an objective with no bounds, for which no bound is ever crossed. It is evaluated
 * at the point ȳ whose binding entries are those of the centre, and whose other entries are those
 * of y, clipped to the bounds. To that it may add ½ Σ k (yⱼ − ȳⱼ)²/sizeⱼ², with a stiffness k.
 *
 * <p>An entry is binding if it is on a bound, and the gradient pushes it outward.
 */
final class ClippedLagrangian implements Objective {
  private final Lagrangian centre;
  private final BitSet binding;
  private final Optional<DoubleSupplier> stiffness;
  private final Supplier<DMatrixRMaj> sizes;
  private final double sign;

  ClippedLagrangian(Lagrangian centre, BitSet binding, Optional<DoubleSupplier> stiffness) {
    this.centre = centre;
    this.binding = binding;
    this.stiffness = stiffness;
    sizes = Suppliers.once(centre.cost::sizes);
    sign = centre.cost.problem().maximize() ? -1 : 1;
  }

  /** Returns the iterate from which a method without constraints can step within the bounds. */
  static Iterate forStep(Lagrangian centre) {
    BitSet binding =
        centre.constraints.bounds.isEmpty()
            ? new BitSet()
            : binding(centre.constraints, centre.gradient(), j -> 0);
    return new ClippedLagrangian(centre, binding, Optional.empty()).iterate();
  }

  /** Returns the Lagrangian at the clipped point of an iterate of this objective. */
  static Lagrangian of(Iterate y) {
    return ((Clipped) y.evaluation()).inner;
  }

  /**
   * Returns the entries that are within a distance of a bound toward which the gradient pushes
   * them.
   */
  static BitSet binding(ConstraintValues c, DMatrixRMaj gradient, IntToDoubleFunction distance) {
    Bounds bounds = c.bounds.orElse(null);
    if (bounds == null) {
      return new BitSet();
    }
    double[] x = c.point.data;
    long[] words = new long[c.point.getNumElements() / Long.SIZE + 1];
    for (int j = 0, n = c.point.getNumElements(); j < n; j++) {
      double near = distance.applyAsDouble(j);
      long down = ifPositive(gradient.data[j]) & ~ifPositive(x[j] - bounds.lower(j) - near);
      long up = ifPositive(-gradient.data[j]) & ~ifPositive(bounds.upper(j) - x[j] - near);
      words[j / Long.SIZE] |= (down | up) << j;
    }
    return BitSet.valueOf(words);
  }

  /**
   * Returns 1 or 0 without a branch, which the processor would mispredict for half of the entries.
   */
  private static long ifPositive(double value) {
    return Double.doubleToRawLongBits(0 - value) >>> (Long.SIZE - 1);
  }

  /** The iterate of this objective at the centre. */
  Iterate iterate() {
    return centre.cost.with(this);
  }

  @Override
  public Evaluation at(DMatrixRMaj y) {
    DMatrixRMaj x = centre.constraints.point;
    if (y.equals(x) || centre.constraints.bounds.isEmpty()) {
      return new Clipped(y, centre.at(y), binding);
    }
    DMatrixRMaj clipped = centre.constraints.clip(y);
    long[] words = new long[clipped.data.length / Long.SIZE + 1];
    for (int j = 0; j < clipped.data.length; j++) {
      words[j / Long.SIZE] |= ifPositive(Math.abs(clipped.data[j] - y.data[j])) << j;
    }
    BitSet held = BitSet.valueOf(words);
    held.or(binding);
    binding.stream().forEach(j -> clipped.data[j] = x.data[j]);
    return new Clipped(y, centre.at(clipped), held);
  }

  @Override
  public boolean isDefinedOffManifold() {
    return centre.cost.problem().objective().isDefinedOffManifold();
  }

  /** That of the cost, on the entries that are not held. */
  @Override
  public Optional<Preconditioner> preconditioner(Problem problem) {
    return Optional.of(
        y -> {
          Clipped there = (Clipped) y.evaluation();
          return u -> there.free(there.inner.cost.precondition(there.free(u)));
        });
  }

  private final class Clipped implements Evaluation {
    private final DMatrixRMaj y;
    private final Lagrangian inner;
    private final BitSet held;

    Clipped(DMatrixRMaj y, Lagrangian inner, BitSet held) {
      this.y = y;
      this.inner = inner;
      this.held = held;
    }

    private DMatrixRMaj free(DMatrixRMaj u) {
      DMatrixRMaj free = held.isEmpty() ? u : u.copy();
      held.stream().forEach(j -> free.data[j] = 0);
      return free;
    }

    /**
     * Returns the free entries of a derivative, and the pull on the held ones for a displacement.
     */
    private DMatrixRMaj withPull(DMatrixRMaj derivative, IntToDoubleFunction displacement) {
      DMatrixRMaj sum = Matrices.scale(sign, derivative);
      held.stream()
          .forEach(
              j ->
                  sum.data[j] =
                      stiffness.isEmpty() ? 0 : sign * pull(j, displacement.applyAsDouble(j)));
      return sum;
    }

    private double pull(int j, double displacement) {
      return displacement == 0
          ? 0
          : stiffness.orElseThrow().getAsDouble()
              * displacement
              / sizes.get().data[j]
              / sizes.get().data[j];
    }

    private double beyond(int j) {
      return y.data[j] - inner.constraints.point.data[j];
    }

    @Override
    public double value() {
      boolean isPulled = stiffness.isPresent() && !y.equals(inner.constraints.point);
      return sign
          * (inner.value()
              + (isPulled
                  ? held.stream().mapToDouble(j -> 0.5 * beyond(j) * pull(j, beyond(j))).sum()
                  : 0));
    }

    @Override
    public DMatrixRMaj gradient() {
      return withPull(inner.gradient(), this::beyond);
    }

    @Override
    public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
      return inner.hessian().map(product -> u -> withPull(product.apply(free(u)), u::get));
    }

    @Override
    public Optional<DMatrixRMaj> gradientError() {
      return inner.cost.evaluation().gradientError();
    }
  }
}
