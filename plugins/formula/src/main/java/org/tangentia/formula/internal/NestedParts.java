package org.tangentia.formula.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Blocks;

/** The parts of a point as variables, which share entries where one part lies within another. */
final class NestedParts {
  private NestedParts() {}

  /** Returns the whole in which each entry is the sum of that entry of the parts that hold it. */
  static DMatrixRMaj sum(Blocks blocks, Function<String, Optional<DMatrixRMaj>> parts) {
    DMatrixRMaj whole = new DMatrixRMaj(blocks.shape().rows(), blocks.shape().columns());
    for (String name : blocks.allNames()) {
      parts.apply(name).ifPresent(part -> add(part, whole, blocks.offset(name)));
    }
    return whole;
  }

  private static void add(DMatrixRMaj part, DMatrixRMaj whole, int offset) {
    for (int i = 0; i < part.getNumElements(); i++) {
      whole.data[offset + i] += part.data[i];
    }
  }

  /** Returns the outermost parts that share no entry with a part whose name is used. */
  static List<String> unused(Blocks blocks, Set<String> usedNames) {
    List<String> used = blocks.allNames().stream().filter(usedNames::contains).toList();
    List<String> unused = new ArrayList<>();
    for (String name : blocks.allNames()) {
      if (!usedNames.contains(name)
          && Stream.concat(used.stream(), unused.stream())
              .noneMatch(other -> overlap(blocks, name, other))) {
        unused.add(name);
      }
    }
    return unused;
  }

  private static boolean overlap(Blocks blocks, String a, String b) {
    return blocks.offset(a) < blocks.offset(b) + blocks.shape(b).size()
        && blocks.offset(b) < blocks.offset(a) + blocks.shape(a).size();
  }
}
