package org.tangentia.formula.internal.translation;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.graph.ScalarFunction;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;

/** What a formula requires of the manifold and the data. It is tested at a random point. */
@FunctionalInterface
public interface Condition {
  /** The asymmetry or imaginary part that counts as rounding, as data in single precision has. */
  double ROUNDING = 1e-6;

  /** A matrix is taken for a point up to this error, as a start is. */
  double NEAR_POINT = 0.01;

  /** Returns the cause of a failure, given the values of nodes at a point. */
  Optional<String> failure(Function<Node, DMatrixRMaj> values);

  /** Requires that some matrices are negligible beside others. */
  static Condition negligible(List<Node> defects, List<Node> sizes, String cause) {
    return values -> {
      ToDoubleFunction<List<Node>> norm =
          nodes -> nodes.stream().map(values).mapToDouble(Matrices::norm).sum();
      return Optional.of(cause)
          .filter(any -> norm.applyAsDouble(defects) > ROUNDING * norm.applyAsDouble(sizes));
    };
  }

  /** Requires that the argument of a loss is neither a length nor negative. */
  static Condition square(String loss, Node argument) {
    Node base = argument.unscaled();
    boolean isLength =
        base.op == Op.MAP
            && List.of(ScalarFunction.of(ScalarFunction.Kind.ABS), ScalarFunction.power(0.5))
                .contains(base.function());
    return values -> {
      String advice =
          "%1$s takes a squared residual, as in %1$s(r.^2, d), but its argument ".formatted(loss);
      if (isLength) {
        return Optional.of(advice + "is a norm or an absolute value");
      }
      DMatrixRMaj s = values.apply(argument);
      return CommonOps_DDRM.elementMin(s) < -ROUNDING * CommonOps_DDRM.elementMaxAbs(s)
          ? Optional.of(advice + "can be negative")
          : Optional.empty();
    };
  }

  /** Requires that each matrix of a stack is a point. */
  static Condition points(Manifold manifold, Node stack) {
    return values -> {
      DMatrixRMaj all = values.apply(stack);
      int rows = manifold.shape().rows();
      for (int k = 0; k < all.numRows / rows; k++) {
        DMatrixRMaj x = CommonOps_DDRM.extract(all, k * rows, (k + 1) * rows, 0, all.numCols);
        if (Matrices.isFinite(x) && manifold.error(x) > NEAR_POINT) {
          return Optional.of(
              "an argument of dist"
                  + (rows == all.numRows ? "" : ", in term " + (k + 1) + ",")
                  + " is not on the variable's manifold: "
                  + manifold.defect(x));
        }
      }
      return Optional.empty();
    };
  }
}
