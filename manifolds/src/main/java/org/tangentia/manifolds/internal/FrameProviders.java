package org.tangentia.manifolds.internal;

import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** The providers of the manifolds of {@link Frames}. */
public final class FrameProviders {
  private FrameProviders() {}

  private static Frames generalized(boolean grassmann, Context context) {
    int rows = context.get(Weight.MATRIX).getNumRows();
    int columns = context.get(Sizes.COLUMNS);
    if (columns > rows) {
      throw context.invalid(Sizes.COLUMNS, "must not exceed the size of the matrix (" + rows + ")");
    }
    return new Frames(
        Field.real(context),
        Shapes.checked(rows, columns, context, Sizes.COLUMNS),
        grassmann,
        Weight.of(context));
  }

  private static Frames plain(Field field, boolean grassmann, Context context) {
    int columns = Sizes.atMost(Sizes.COLUMNS, Sizes.ROWS, context);
    return new Frames(
        field,
        field.shape(context.get(Sizes.ROWS), columns, context, Sizes.ROWS),
        grassmann,
        Weight.IDENTITY);
  }

  /** Provides {@code grassmann}. */
  public static final class Grassmann extends ManifoldProvider {
    public Grassmann() {
      super(
          "grassmann",
          "Subspaces, each as a matrix with orthonormal columns",
          Sizes.ROWS,
          Sizes.COLUMNS);
    }

    @Override
    public Manifold create(Context context) {
      return plain(Field.real(context), true, context);
    }
  }

  /** Provides {@code complex-grassmann}. */
  public static final class ComplexGrassmann extends ManifoldProvider {
    public ComplexGrassmann() {
      super(
          "complex-grassmann",
          "Complex subspaces, each as a matrix with orthonormal columns",
          Sizes.ROWS,
          Sizes.COLUMNS);
    }

    @Override
    public Manifold create(Context context) {
      return plain(Field.complex(context), true, context);
    }
  }

  /** Provides {@code complex-stiefel}. */
  public static final class ComplexStiefel extends ManifoldProvider {
    public ComplexStiefel() {
      super(
          "complex-stiefel",
          "Complex matrices with orthonormal columns",
          Sizes.ROWS,
          Sizes.COLUMNS);
    }

    @Override
    public Manifold create(Context context) {
      return plain(Field.complex(context), false, context);
    }
  }

  /** Provides {@code unitary}. */
  public static final class Unitary extends ManifoldProvider {
    public Unitary() {
      super("unitary", "Unitary n x n matrices", Sizes.SIZE);
    }

    @Override
    public Manifold create(Context context) {
      Field field = Field.complex(context);
      return new Frames(
          field,
          field.shape(context.get(Sizes.SIZE), context.get(Sizes.SIZE), context, Sizes.SIZE),
          false,
          Weight.IDENTITY);
    }
  }

  /** Provides {@code generalized-stiefel}. */
  public static final class GeneralizedStiefel extends ManifoldProvider {
    public GeneralizedStiefel() {
      super("generalized-stiefel", "Matrices with X'BX = I", Weight.MATRIX, Sizes.COLUMNS);
    }

    @Override
    public Manifold create(Context context) {
      return generalized(false, context);
    }
  }

  /** Provides {@code generalized-grassmann}. */
  public static final class GeneralizedGrassmann extends ManifoldProvider {
    public GeneralizedGrassmann() {
      super(
          "generalized-grassmann",
          "Subspaces, each as a matrix with X'BX = I",
          Weight.MATRIX,
          Sizes.COLUMNS);
    }

    @Override
    public Manifold create(Context context) {
      return generalized(true, context);
    }
  }
}
