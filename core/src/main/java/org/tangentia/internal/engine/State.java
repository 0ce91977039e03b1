package org.tangentia.internal.engine;

import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Memory;

/**
 * A run at the beginning of an iteration: all that it needs to go on bit for bit. It is never
 * changed. The names in the tree are part of the checkpoint format.
 */
public record State(Memory tree) {
  /** Returns the state of a run that has not begun. */
  public static State start(DMatrixRMaj x) {
    Memory tree = new Memory();
    tree.matrices("point").add(x);
    return new State(tree);
  }

  static State of(Point x, double step, double seconds, Memory memory) {
    Memory tree = start(x.x).tree();
    tree.matrices("carried").addAll(x.carried);
    tree.numbers()
        .putAll(
            Map.of(
                "cost",
                x.cost(),
                "step",
                step,
                "seconds",
                seconds,
                "noise",
                x.scene.noise,
                "lowest",
                x.scene.lowest));
    for (Counter counter : Counter.values()) {
      tree.part("counts").numbers().put(counter.name(), (double) x.scene.total(counter));
    }
    tree.parts().put("memory", copy(memory));
    return new State(tree);
  }

  /** Copies the maps and lists, and shares the matrices. */
  private static Memory copy(Memory original) {
    Memory copy = new Memory();
    copy.numbers().putAll(original.numbers());
    original.matrices().forEach((name, list) -> copy.matrices(name).addAll(list));
    original.parts().forEach((name, part) -> copy.parts().put(name, copy(part)));
    return copy;
  }

  /** Returns this state without what belongs to the method that led to it. */
  public State forAnotherMethod() {
    Memory rest = copy(tree);
    rest.matrices("carried").clear();
    rest.part("memory").part("solver").clear();
    return new State(rest);
  }

  /** Whether the given problem has the recorded cost at the point, up to rounding. */
  public boolean hasItsCostIn(Setup setup) {
    Point x = new Scene(setup, point()).at(point());
    return Math.abs(x.cost() - number("cost")) <= 1e4 * Math.max(x.noise(), number("noise"));
  }

  public DMatrixRMaj point() {
    return tree.matrices("point").get(0);
  }

  List<DMatrixRMaj> carried() {
    return List.copyOf(tree.matrices("carried"));
  }

  boolean isStart() {
    return tree.numbers().isEmpty();
  }

  double step() {
    return number("step");
  }

  double seconds() {
    return number("seconds");
  }

  Memory copyOfMemory() {
    return copy(tree.part("memory"));
  }

  void restore(Scene scene) {
    scene.noise = number("noise");
    scene.lowest = number("lowest");
    for (Counter counter : Counter.values()) {
      long count = tree.part("counts").numbers().getOrDefault(counter.name(), 0.0).longValue();
      counter.add(scene.counts, count - scene.total(counter));
    }
  }

  private double number(String name) {
    return tree.numbers().getOrDefault(name, 0.0);
  }
}
