package org.tangentia.formula.internal.implicit;

import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Backend;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The set {x : c(x) = 0} with the Euclidean metric, where the Jacobian of c has the same rank at
 * all its points. The tangent space is the null space of that Jacobian. With the multipliers λ of
 * ∇f, the Hessian is the projection of that of f − ⟨λ, c⟩.
 */
public final class LevelSet implements Manifold {
  /** The search for a first point draws entries of these sizes, in turn. */
  private static final double[] SCALES = {1, 1, 1, 1e-3, 1e3, 1e-6, 1e6, 1e-9, 1e9};

  /** The steps from a random point, and from the end of a straight step. */
  private static final int FAR_STEPS = 200;

  private static final int NEAR_STEPS = 25;

  private static final int RANDOM_TRIES = 20;

  /** A singular value below this counts as 0, since each gradient has the length 1. */
  private static final double LEAST_SINGULAR_VALUE = 1e-7;

  /** One above this is not due to a point that is slightly off the set. */
  private static final double CLEARLY_NONZERO = 1e-3;

  /**
   * A retraction keeps the Jacobian of its origin while each step leaves this share of the error.
   */
  private static final double FAST = 0.3;

  private final Equations equations;

  private final RootFinder finder;
  private final DMatrixRMaj first;
  private final double scale;
  private final int rank;

  private LevelSet(RootFinder finder, DMatrixRMaj first, double scale) {
    this.finder = finder;
    this.equations = finder.equations();

    this.first = first;
    this.scale = scale;
    Linearization model = finder.linearize(first);
    int count = 0;
    while (model.singularValue(count) > LEAST_SINGULAR_VALUE) {
      count++;
    }
    rank = count;
  }

  /** Finds a first point, and throws the refusal for a set that seems empty or singular. */
  public static Manifold of(
      Equations equations, Shape shape, Backend backend, Function<String, InputException> refusal) {

    Random random = new Random(1);
    boolean hasRoot = false;
    for (int k = 0; k < 2 * SCALES.length; k++) {
      DMatrixRMaj start = draw(shape, SCALES[k / 2], k, random);
      RootFinder finder;
      try {
        finder = new RootFinder(equations, Optional.empty(), backend).scaledAt(start);
      } catch (NumericalException undefinedThere) {
        continue;
      }
      Optional<RootFinder.Root> root = finder.from(start, 0, FAR_STEPS);
      if (root.filter(RootFinder.Root::isRegular).isPresent()) {
        return new LevelSet(finder.scaledAt(root.get().point()), root.get().point(), SCALES[k / 2]);
      }
      hasRoot |= root.isPresent();
    }
    throw refusal.apply(
        hasRoot
            ? "are singular where they hold: their gradients vanish or become dependent there. Write them without a square or a norm around them"
            : "seem to have no solution, or only a singular one: Newton's method found none from %s random points"
                .formatted(2 * SCALES.length));
  }

  /** Every second try has positive entries, for equations with a logarithm or a root. */
  private static DMatrixRMaj draw(Shape shape, double scale, int attempt, RandomGenerator random) {
    DMatrixRMaj x = Matrices.scale(scale, Matrices.gaussian(shape, random));
    if (attempt % 2 == 1) {
      CommonOps_DDRM.abs(x);
    }
    return x;
  }

  @Override
  public Shape shape() {
    return Shape.of(first);
  }

  @Override
  public long dimension() {
    return shape().size() - rank;
  }

  /** Near the origin, the rounding error of the equations is that of a typical point. */
  private double leastSize() {
    return 0.01 * Matrices.norm(first);
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x);
  }

  private final class Space implements TangentSpace {
    private final DMatrixRMaj x;
    private @Nullable Linearization model;

    Space(DMatrixRMaj x) {
      this.x = x;
    }

    Linearization model() {
      if (model == null) {
        Linearization found = finder.linearize(x);
        if ((rank > 0 && !(found.singularValue(rank - 1) > LEAST_SINGULAR_VALUE))
            || found.singularValue(rank) > CLEARLY_NONZERO) {
          throw new NumericalException(
              "the equations are singular at this point: their Jacobian does not have the rank "
                  + rank
                  + " that it has elsewhere");
        }
        model = found;
      }
      return model;
    }

    @Override
    public DMatrixRMaj point() {
      return x;
    }

    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return Matrices.add(ambient, -1, model().normalPart(ambient, rank));
    }

    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      UnaryOperator<DMatrixRMaj> curvature =
          equations.hessian(x, model().multipliers(euclideanGradient, rank));
      return Optional.of((u, product) -> project(Matrices.add(product, -1, curvature.apply(u))));
    }

    @Override
    public double scale() {
      return Math.max(Matrices.norm(x), leastSize());
    }
  }

  /** Newton's corrections are normal, so γ''(0) is the normal vector that cancels c''[p, p]. */
  @Override
  public Retraction retraction() {
    return (space, p) -> {
      Space origin = space instanceof Space own ? own : new Space(space.point());
      return new Retraction.Curve() {
        @Override
        public Retraction.Step at(double alpha) {
          return Retraction.Step.to(corrected(origin, Matrices.add(origin.x, alpha, p)));
        }

        @Override
        public Optional<DMatrixRMaj> acceleration() {
          return Optional.of(origin.model().newtonStep(equations.curvature(origin.x, p), rank));
        }
      };
    };
  }

  private DMatrixRMaj corrected(Space origin, DMatrixRMaj start) {
    Linearization model = origin.model();
    DMatrixRMaj y = start;
    DMatrixRMaj values = equations.values(y);
    while (true) {
      DMatrixRMaj next = Matrices.add(y, 1, model.newtonStep(values, rank));
      DMatrixRMaj there = equations.values(next);
      if (!(model.distance(there) < FAST * model.distance(values))) {
        return model.distance(values) <= RootFinder.ROUNDING * origin.scale() ? y : projectPoint(y);
      }
      y = next;
      values = there;
    }
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    return finder
        .from(x, leastSize(), NEAR_STEPS)
        .orElseThrow(() -> new NumericalException("the equations have no solution nearby"))
        .point();
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    for (int k = 0; k < RANDOM_TRIES; k++) {
      Optional<RootFinder.Root> root =
          finder.from(draw(shape(), scale, k, random), leastSize(), FAR_STEPS);
      if (root.filter(RootFinder.Root::isRegular).isPresent()) {
        return root.get().point();
      }
    }
    return first.copy();
  }

  /** Returns an estimate of the distance from the set, relative to the point. */
  @Override
  public double error(DMatrixRMaj x) {
    try {
      double distance = finder.linearize(x).distance(equations.values(x));
      double error = distance == 0 ? 0 : distance / Math.max(Matrices.norm(x), leastSize());
      return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
    } catch (NumericalException undefinedThere) {
      return Double.POSITIVE_INFINITY;
    }
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return String.format(
        Locale.ROOT,
        "an equation has the value %.3g, not 0",
        CommonOps_DDRM.elementMaxAbs(equations.values(x)));
  }
}
