package org.tangentia.solvers.internal.constrained;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.solvers.internal.Costs;
import org.tangentia.spi.Bounds;

/** The multipliers of the bounds, which follow from the gradient of the rest of the Lagrangian. */
final class BoundMultipliers {
  private BoundMultipliers() {}

  /**
   * Returns them by the names of the constraints. Where several bounds limit a binding entry, the
   * nearest takes the whole multiplier.
   *
   * @param all all constraints of the problem, the bounds among them
   */
  static Map<String, DMatrixRMaj> of(
      ConstraintValues all, Optional<Bounds> bounds, BitSet binding, DMatrixRMaj gradient) {
    Map<String, DMatrixRMaj> byName = new HashMap<>();
    BitSet open = (BitSet) binding.clone();
    for (ConstraintValues.Block block : all.blocks) {
      DMatrixSparseCSC rows = bounds.flatMap(kept -> kept.gradients(block.name())).orElse(null);
      if (rows == null) {
        continue;
      }
      DMatrixRMaj multipliers = new DMatrixRMaj(rows.numCols, 1);
      for (int i = 0; i < rows.numCols; i++) {
        int j = rows.nz_rows[i];
        double slope = rows.nz_values[i];
        double limit = slope > 0 ? bounds.orElseThrow().upper(j) : bounds.orElseThrow().lower(j);
        double ownLimit = all.point.data[j] - all.values[block.first() + i] / slope;
        if (open.get(j)
            && gradient.data[j] * slope < 0
            && Math.abs(ownLimit - limit)
                <= Costs.RELATIVE_NOISE * Math.max(Math.abs(limit), Math.abs(all.point.data[j]))) {
          multipliers.data[i] = -gradient.data[j] / slope;
          open.clear(j);
        }
      }
      byName.put(block.name(), multipliers);
    }
    return byName;
  }
}
