package org.tangentia.internal.catalog;

import java.util.List;
import org.tangentia.spi.Backend;
import org.tangentia.spi.BackendProvider;
import org.tangentia.spi.Constraint;
import org.tangentia.spi.ConstraintProvider;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.DirectionRuleProvider;
import org.tangentia.spi.Engine;
import org.tangentia.spi.EngineProvider;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixFormatProvider;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Provider;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/**
 * A kind of plugin.
 *
 * @param name its name in configurations and messages
 * @param service the interface under which its providers are listed
 * @param product the interface of its plugins
 */
public record Kind<T>(String name, Class<? extends Provider<T>> service, Class<T> product) {
  public static final Kind<Objective> OBJECTIVE =
      new Kind<>("objective", ObjectiveProvider.class, Objective.class);
  public static final Kind<Constraint> CONSTRAINT =
      new Kind<>("constraint", ConstraintProvider.class, Constraint.class);
  public static final Kind<Manifold> MANIFOLD =
      new Kind<>("manifold", ManifoldProvider.class, Manifold.class);
  public static final Kind<Retraction> RETRACTION =
      new Kind<>("retraction", RetractionProvider.class, Retraction.class);
  public static final Kind<DirectionRule> DIRECTION =
      new Kind<>("direction", DirectionRuleProvider.class, DirectionRule.class);
  public static final Kind<LineSearch> LINE_SEARCH =
      new Kind<>("line-search", LineSearchProvider.class, LineSearch.class);
  public static final Kind<Solver> SOLVER =
      new Kind<>("solver", SolverProvider.class, Solver.class);
  public static final Kind<MatrixFormat> FORMAT =
      new Kind<>("format", MatrixFormatProvider.class, MatrixFormat.class);
  public static final Kind<Engine> ENGINE =
      new Kind<>("engine", EngineProvider.class, Engine.class);
  public static final Kind<Backend> BACKEND =
      new Kind<>("backend", BackendProvider.class, Backend.class);

  public static final List<Kind<?>> ALL =
      List.of(
          OBJECTIVE,
          CONSTRAINT,
          MANIFOLD,
          RETRACTION,
          DIRECTION,
          LINE_SEARCH,
          SOLVER,
          FORMAT,
          ENGINE,
          BACKEND);

  /** The file in which a jar lists its providers of this kind. */
  public String serviceFile() {
    return "META-INF/services/" + service.getName();
  }
}
