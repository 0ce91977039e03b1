package org.tangentia.formula.internal;

import java.util.HashMap;
import java.util.Map;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Operator;

/** Evaluates products without forming a transpose, or entries that a sparse mask discards. */
final class Products {
  private final Values values;
  private final Backend backend;
  private final Map<Node, double[]> sampled = new HashMap<>();

  Products(Values values, Backend backend) {
    this.values = values;
    this.backend = backend;
  }

  DMatrix product(Node a, Node b) {
    if (a.isSparse() && b.isSparse()) {
      return CommonOps_DSCC.mult(
          (DMatrixSparseCSC) values.of(a), (DMatrixSparseCSC) values.of(b), null);
    }
    if (isOperator(a, b)) {
      return apply(a, false, values.dense(b));
    }
    if (b.isSparse() || (isOperator(b, a) && b.shape.size() > 4 * a.shape.size())) {
      return Sparse.transpose(apply(b, true, transposed(a)));
    }
    if (a.op == Op.TRANSPOSE) {
      return backend.multiplyTransposeA(values.dense(a.a()), values.dense(b));
    }
    return b.op == Op.TRANSPOSE
        ? backend.multiplyTransposeB(values.dense(a), values.dense(b.a()))
        : backend.multiply(values.dense(a), values.dense(b));
  }

  private static boolean isOperator(Node a, Node other) {
    return a.isSparse()
        || (a.level == Node.CONSTANT
            && other.level > Node.CONSTANT
            && !other.isSparse()
            && (a.shape.size() >= other.shape.size()
                || other.op == Op.VARIABLE
                || other.op == Op.DIRECTION));
  }

  private DMatrixRMaj transposed(Node a) {
    return a.op == Op.TRANSPOSE
        ? values.dense(a.a())
        : Sparse.dense(Sparse.transpose(values.of(a)));
  }

  private DMatrixRMaj apply(Node a, boolean transpose, DMatrixRMaj x) {
    if (a.op == Op.TRANSPOSE) {
      return apply(a.a(), !transpose, x);
    }
    if (a.level == Node.CONSTANT) {
      return transpose ? values.operator(a).applyTransposed(x) : values.operator(a).apply(x);
    }
    try (Operator once = backend.prepare(values.of(a), false)) {
      return transpose ? once.applyTransposed(x) : once.apply(x);
    }
  }

  DMatrix hadamard(Node a, Node b) {
    if (!a.isSparse()) {
      return b.isSparse()
          ? hadamard(b, a)
          : CommonOps_DDRM.elementMult(values.dense(a), values.dense(b), null);
    }
    DMatrixSparseCSC mask = (DMatrixSparseCSC) values.of(a);
    double[] other = sample(b, mask);
    return Sparse.fill(mask, (i, j, p) -> mask.nz_values[p] * other[p]);
  }

  private double[] sample(Node node, DMatrixSparseCSC mask) {
    double[] entries = sampled.get(node);
    if (entries == null) {
      entries =
          node.isSparse()
              ? Sparse.sample(values.of(node), mask)
              : Sparse.values(mask, entry(node, mask));
      sampled.put(node, entries);
    }
    return entries;
  }

  private Sparse.Entry entry(Node node, DMatrixSparseCSC mask) {
    switch (node.op) {
      case SUM, HADAMARD -> {
        double[] a = sample(node.a(), mask);
        double[] b = sample(node.b(), mask);
        return (i, j, p) -> node.op == Op.SUM ? a[p] + b[p] : a[p] * b[p];
      }
      case SCALE, TIMES -> {
        double factor = node.op == Op.SCALE ? node.number() : values.number(node.a());
        double[] a = sample(node.op == Op.SCALE ? node.a() : node.b(), mask);
        return (i, j, p) -> factor * a[p];
      }
      case MAP -> {
        double[] a = sample(node.a(), mask);
        return (i, j, p) -> node.function().at(a[p]);
      }
      case EXPAND -> {
        DMatrixRMaj a = values.dense(node.a());
        return (i, j, p) -> a.unsafe_get(a.numRows == 1 ? 0 : i, a.numCols == 1 ? 0 : j);
      }
      default -> {
        return direct(node);
      }
    }
  }

  private Sparse.Entry direct(Node node) {
    if (node.op == Op.TRANSPOSE) {
      Sparse.Entry mirror = direct(node.a());
      return (i, j, p) -> mirror.at(j, i, p);
    }
    if (node.op != Op.PRODUCT
        || node.a().isSparse()
        || node.b().isSparse()
        || node.level == Node.CONSTANT) {
      DMatrixRMaj a = values.dense(node);
      return (i, j, p) -> a.unsafe_get(i, j);
    }
    DMatrixRMaj rows = values.dense(node.a());
    DMatrixRMaj columns = transposed(node.b());
    return (i, j, p) -> {
      double sum = 0;
      for (int k = 0; k < rows.numCols; k++) {
        sum += rows.unsafe_get(i, k) * columns.unsafe_get(j, k);
      }
      return sum;
    };
  }
}
