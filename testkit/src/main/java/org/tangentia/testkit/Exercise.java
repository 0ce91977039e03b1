package org.tangentia.testkit;

import static org.tangentia.internal.check.Measurements.require;

import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.check.Law;

/** A use of all of a plugin's methods on random input, from which two laws follow. */
@FunctionalInterface
interface Exercise {
  /** Makes the objects that keep work, such as a tangent space, and returns the calls on them. */
  Supplier<List<DMatrixRMaj>> prepare(RandomGenerator random, Inputs inputs);

  default List<Law> laws() {
    return List.of(
        new Law("inputs are left unchanged", this::leavesInputs),
        new Law("no shared state", this::sharesNothing));
  }

  private String leavesInputs(RandomGenerator random) {
    Inputs inputs = new Inputs();
    List<DMatrixRMaj> results = prepare(random, inputs).get();
    inputs.requireUnchanged();
    return results.size() + " calls";
  }

  private String sharesNothing(RandomGenerator random) {
    long seed = random.nextLong();
    IntFunction<Supplier<List<DMatrixRMaj>>> use = i -> prepare(new Random(seed + i), new Inputs());
    List<List<DMatrixRMaj>> alone =
        IntStream.range(0, Threads.COUNT)
            .mapToObj(i -> use.apply(i).get().stream().map(DMatrixRMaj::copy).toList())
            .toList();

    Supplier<List<DMatrixRMaj>> first = use.apply(0);
    Supplier<List<DMatrixRMaj>> second = use.apply(1);
    List<DMatrixRMaj> early = first.get();
    require(
        identical(second.get(), alone.get(1)) && identical(early, alone.get(0)),
        "work at one point changed the results at another");

    List<Boolean> agree =
        Threads.atOnce(
            i ->
                IntStream.range(0, 10)
                    .allMatch(round -> identical(use.apply(i).get(), alone.get(i))));
    require(!agree.contains(false), "threads at once get other results than one by one");
    return "results repeat";
  }

  private static boolean identical(List<DMatrixRMaj> a, List<DMatrixRMaj> b) {
    return a.size() == b.size()
        && IntStream.range(0, a.size()).allMatch(i -> Inputs.identical(a.get(i), b.get(i)));
  }

  static DMatrixRMaj numbers(double... values) {
    return new DMatrixRMaj(values);
  }
}
