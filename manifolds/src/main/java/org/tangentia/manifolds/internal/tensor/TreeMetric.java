package org.tangentia.manifolds.internal.tensor;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.Metric;
import org.tangentia.manifolds.internal.SpectralDecomposition;
import org.tangentia.manifolds.internal.product.Layout;
import org.tangentia.spi.NumericalException;

/**
 * The Frobenius product of the full tensors, in terms of the factors of a {@link TensorTree}. Let φ
 * take the factors to the full tensor. Everything follows from the gradient of ⟨φ(a), φ(b)⟩ with
 * respect to a, which takes only small contractions along the edges of the tree.
 */
final class TreeMetric implements Metric {
  private final TensorTree tree;
  private final Layout layout;
  private final DMatrixRMaj x;
  private final Map<Integer, DMatrixRMaj> inverseGrams = new HashMap<>();
  private final Contraction withItself;

  TreeMetric(TensorTree tree, DMatrixRMaj x) {
    this.tree = tree;
    this.layout = tree.base().layout();
    this.x = x;
    withItself = new Contraction(point(), point());
  }

  private Jet point() {
    return new Jet(Map.of(Jet.CONSTANT, x));
  }

  private Jet line(int parameter, DMatrixRMaj direction) {
    return new Jet(Map.of(Jet.CONSTANT, x, parameter, direction));
  }

  @Override
  public DMatrixRMaj apply(DMatrixRMaj u) {
    return new Contraction(point(), line(Jet.S, u)).gradient(Jet.S);
  }

  @Override
  public UnaryOperator<DMatrixRMaj> christoffel(DMatrixRMaj g) {
    return u -> new Contraction(line(Jet.T, u), line(Jet.S, g)).gradient(Jet.ST);
  }

  /**
   * Tangent vectors of different factors are orthogonal. Each is weighted by the Gram matrix of the
   * part of the network beyond its parent edge.
   */
  @Override
  public DMatrixRMaj solve(DMatrixRMaj covector) {
    return layout.joinInOrder(
        i ->
            tree.factors().get(i).isRoot()
                ? layout.get(covector, i)
                : tree.backend()
                    .multiply(
                        layout.get(covector, i),
                        inverseGrams.computeIfAbsent(i, this::inverseGram)));
  }

  /** An eigenvalue under ε times the largest is rounding error, and may be negative. */
  private DMatrixRMaj inverseGram(int child) {
    SpectralDecomposition gram =
        MatrixAlgebra.real(tree.backend())
            .eigendecompose(withItself.beyond(child, tree.parent(child)).term(Jet.CONSTANT));
    if (!(gram.maxEigenvalue() > 0)) {
      throw new NumericalException("the tensor is 0, and so lacks the given rank");
    }
    return gram.apply(value -> 1 / Math.max(value, Math.ulp(gram.maxEigenvalue())));
  }

  @Override
  public double scale() {
    return tree.norm(x);
  }

  /** The partial sums of ⟨φ(a), φ(b)⟩. */
  private final class Contraction {
    private static final int NONE = -1;

    private final Jet a;
    private final Jet b;
    private final Map<List<Integer>, Jet> known = new HashMap<>();

    Contraction(Jet a, Jet b) {
      this.a = a;
      this.b = b;
    }

    DMatrixRMaj gradient(int term) {
      return layout.joinInOrder(i -> surrounded(i, NONE).term(term));
    }

    /** Returns the axis of a factor that it shares with a neighbour. */
    private int axis(int factor, int neighbour) {
      return tree.parent(factor) == neighbour
          ? tree.factors().get(factor).axes().last()
          : tree.factors().get(neighbour).parentAxis();
    }

    /**
     * Contracts all that lies beyond a factor's edge to a neighbour. The result has a row for each
     * index of that edge in b, and a column for each in a.
     */
    Jet beyond(int near, int far) {
      Jet sum = known.get(List.of(near, far));
      if (sum == null) {
        UnaryOperator<DMatrixRMaj> unfold =
            t -> tree.factors().get(far).axes().unfold(t, axis(far, near));
        sum =
            surrounded(far, near)
                .map(unfold)
                .times(
                    a.map(all -> unfold.apply(layout.get(all, far))),
                    tree.backend()::multiplyTransposeA);
        known.put(List.of(near, far), sum);
      }
      return sum;
    }

    /** Returns a factor of b, times what lies beyond each of its edges but one. */
    private Jet surrounded(int factor, int except) {
      Axes axes = tree.factors().get(factor).axes();
      Jet product = b.map(all -> layout.get(all, factor));
      for (int other = 0; other < tree.factors().size(); other++) {
        if (other != except && (tree.parent(factor) == other || tree.parent(other) == factor)) {
          int axis = axis(factor, other);
          product =
              product.times(
                  beyond(factor, other),
                  (t, m) -> axes.fold(tree.backend().multiply(axes.unfold(t, axis), m), axis, t));
        }
      }
      return product;
    }
  }
}
