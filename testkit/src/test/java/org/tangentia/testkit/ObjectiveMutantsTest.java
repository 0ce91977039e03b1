package org.tangentia.testkit;

import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.tangentia.internal.check.Law;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Residuals;
import org.tangentia.spi.TangentSpace;

class ObjectiveMutantsTest {
  /** xᵀAx with every optional ability. */
  private static class Quadratic implements Objective {
    DMatrixRMaj gradient(DMatrixRMaj ax) {
      return Matrices.scale(2, ax);
    }

    DMatrixRMaj hessian(DMatrixRMaj u) {
      return Matrices.scale(2, Reference.weigh(u, 1));
    }

    double change(DMatrixRMaj x, double alpha, DMatrixRMaj p) {
      return alpha * Matrices.dot(Reference.weigh(p, 1), Matrices.combine(2, x, alpha, p));
    }

    DMatrixRMaj productWithDirection(DMatrixRMaj p) {
      return Reference.weigh(p, 1);
    }

    DMatrixRMaj residuals(DMatrixRMaj x) {
      return CommonOps_DDRM.mult(root(x.numRows), x, null);
    }

    DMatrixRMaj derivative(DMatrixRMaj u) {
      return CommonOps_DDRM.mult(root(u.numRows), u, null);
    }

    DMatrix jacobian(int n) {
      return root(n);
    }

    /** Returns a matrix R that is not symmetric, with RᵀR = A. */
    static DMatrixRMaj root(int n) {
      DMatrixRMaj root = new DMatrixRMaj(n, n);
      for (int i = 0; i < n; i++) {
        root.set((i + 1) % n, i, Math.sqrt(i + 1));
      }
      return root;
    }

    DMatrixRMaj precondition(TangentSpace space, DMatrixRMaj u) {
      return space.project(Reference.weigh(u, -1));
    }

    @Override
    public Optional<Preconditioner> preconditioner(Problem problem) {
      return Optional.of(x -> u -> precondition(x.space(), u));
    }

    @Override
    public Evaluation at(DMatrixRMaj x) {
      return at(x, List.of(Reference.weigh(x, 1)));
    }

    @Override
    public Evaluation at(DMatrixRMaj x, List<DMatrixRMaj> products) {
      Quadratic f = this;
      DMatrixRMaj ax = products.get(0);
      return new Evaluation() {
        @Override
        public double value() {
          return Matrices.dot(x, ax);
        }

        @Override
        public DMatrixRMaj gradient() {
          return f.gradient(ax);
        }

        @Override
        public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
          return Optional.of(f::hessian);
        }

        @Override
        public Optional<Residuals> residuals() {
          return Optional.of(
              new Residuals() {
                @Override
                public DMatrixRMaj values() {
                  return f.residuals(x);
                }

                @Override
                public DMatrixRMaj derivative(DMatrixRMaj u) {
                  return f.derivative(u);
                }

                @Override
                public Optional<DMatrix> jacobian() {
                  return Optional.of(f.jacobian(x.numRows));
                }
              });
        }

        @Override
        public Optional<LineModel> along(DMatrixRMaj p) {
          return Optional.of(
              new LineModel() {
                @Override
                public double change(double alpha) {
                  return f.change(x, alpha, p);
                }

                @Override
                public List<DMatrixRMaj> carry(BinaryOperator<DMatrixRMaj> combination) {
                  return List.of(combination.apply(ax, productWithDirection(p)));
                }
              });
        }
      };
    }
  }

  private static List<Law> laws(Objective objective) {
    return ObjectiveContract.laws(objective, new MutableSphere(), "");
  }

  @TestFactory
  List<DynamicTest> objectives() {
    return new Mutants(laws(new Quadratic()))
        .add(
            "gradient",
            "not 2",
            laws(
                new Quadratic() {
                  @Override
                  DMatrixRMaj gradient(DMatrixRMaj ax) {
                    return Matrices.scale(2.001, ax);
                  }
                }))
        .add(
            "gradient",
            "not 2",
            laws(
                new Quadratic() {
                  @Override
                  DMatrixRMaj gradient(DMatrixRMaj ax) {
                    return ax.createLike();
                  }
                }))
        .add(
            "Hessian",
            "not 2",
            laws(
                new Quadratic() {
                  @Override
                  DMatrixRMaj hessian(DMatrixRMaj u) {
                    return Matrices.scale(2, u);
                  }
                }))
        .add(
            "line model",
            "differs from f(x + a p)",
            laws(
                new Quadratic() {
                  @Override
                  double change(DMatrixRMaj x, double alpha, DMatrixRMaj p) {
                    return 2 * alpha * Matrices.dot(Reference.weigh(p, 1), x);
                  }
                }))
        .add(
            "line model at short steps",
            "1e-14",
            laws(
                new Quadratic() {
                  @Override
                  double change(DMatrixRMaj x, double alpha, DMatrixRMaj p) {
                    return at(Matrices.add(x, alpha, p)).value() - at(x).value();
                  }
                }))
        .add(
            "carried products",
            "fresh",
            laws(
                new Quadratic() {
                  @Override
                  DMatrixRMaj productWithDirection(DMatrixRMaj p) {
                    return p;
                  }
                }))
        .add(
            "residuals",
            "sum of squares changes",
            laws(
                new Quadratic() {
                  @Override
                  DMatrixRMaj residuals(DMatrixRMaj x) {
                    return Matrices.scale(Math.sqrt(2), super.residuals(x));
                  }
                }))
        .add(
            "residuals",
            "the residuals are 1 x",
            laws(
                new Quadratic() {
                  @Override
                  DMatrixRMaj residuals(DMatrixRMaj x) {
                    return CommonOps_DDRM.transpose(super.residuals(x), null);
                  }
                }))
        .add(
            "derivative of the residuals",
            "not 2",
            laws(
                new Quadratic() {
                  @Override
                  DMatrixRMaj derivative(DMatrixRMaj u) {
                    return Matrices.scale(1.001, super.derivative(u));
                  }
                }))
        .add(
            "Jacobian",
            "differs from the derivative",
            laws(
                new Quadratic() {
                  @Override
                  DMatrix jacobian(int n) {
                    return CommonOps_DDRM.transpose(root(n), null);
                  }
                }))
        .add(
            "Jacobian",
            "differs from the derivative",
            laws(
                new Quadratic() {
                  @Override
                  DMatrix jacobian(int n) {
                    return CommonOps_DSCC.identity(n);
                  }
                }))
        .add(
            "Jacobian",
            "it is 1 x",
            laws(
                new Quadratic() {
                  @Override
                  DMatrix jacobian(int n) {
                    return new DMatrixRMaj(1, n);
                  }
                }))
        .add(
            "preconditioner",
            "off the tangent space",
            laws(
                new Quadratic() {
                  @Override
                  DMatrixRMaj precondition(TangentSpace space, DMatrixRMaj u) {
                    return Reference.weigh(u, -1);
                  }
                }))
        .add(
            "preconditioner",
            "<Mu, u> is -",
            laws(
                new Quadratic() {
                  @Override
                  DMatrixRMaj precondition(TangentSpace space, DMatrixRMaj u) {
                    return Matrices.scale(-1, u);
                  }
                }))
        .add(
            "inputs are left unchanged",
            "the direction was changed",
            laws(
                new Quadratic() {
                  @Override
                  DMatrixRMaj hessian(DMatrixRMaj u) {
                    u.setTo(super.hessian(u));
                    return u;
                  }
                }))
        .add(
            "no shared state",
            "at another",
            laws(
                new Quadratic() {
                  private final DMatrixRMaj buffer = new DMatrixRMaj(1, 1);

                  @Override
                  DMatrixRMaj gradient(DMatrixRMaj ax) {
                    buffer.setTo(super.gradient(ax));
                    return buffer;
                  }
                }))
        .tests(List.of());
  }
}
