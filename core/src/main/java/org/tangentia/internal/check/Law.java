package org.tangentia.internal.check;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.tangentia.internal.catalog.Faults;
import org.tangentia.internal.engine.Seeds;
import org.tangentia.run.Check;

/**
 * A law, and a test of it on random input.
 *
 * @param test may fill in remainders by step length, and returns what it measured, or throws {@link
 *     Broken} or {@link Moot}
 */
public record Law(String name, BiFunction<RandomGenerator, Map<Double, Double>, String> test) {
  public Law(String name, Function<RandomGenerator, String> test) {
    this(name, (random, remainders) -> test.apply(random));
  }

  /** The law does not hold. */
  public static final class Broken extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Broken(String message) {
      super(message);
    }
  }

  /** The law does not apply, or cannot be judged. */
  public static final class Moot extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Moot(String message) {
      super(message);
    }
  }

  private record Finding(
      String name, Verdict verdict, String message, SortedMap<Double, Double> remainders)
      implements Check {
    @Override
    public String toString() {
      return verdict + " " + name + ": " + message;
    }
  }

  /** Tests the law once. Whatever the plugin throws breaks it. */
  public Check check(long seed) {
    SortedMap<Double, Double> remainders = new TreeMap<>();
    SortedMap<Double, Double> plot = Collections.unmodifiableSortedMap(remainders);
    try {
      return new Finding(
          name, Check.Verdict.PASSED, test.apply(Seeds.generator(seed), remainders), plot);
    } catch (Moot e) {
      return new Finding(name, Check.Verdict.SKIPPED, String.valueOf(e.getMessage()), plot);
    } catch (Broken e) {
      return new Finding(name, Check.Verdict.FAILED, String.valueOf(e.getMessage()), plot);
    } catch (RuntimeException | LinkageError | AssertionError e) {
      // The caller of core's helpers is at fault, not they.
      String place =
          Arrays.stream(e.getStackTrace())
              .filter(
                  frame ->
                      !frame
                          .getClassName()
                          .matches("(java|org\\.ejml|org\\.tangentia\\.(spi|linalg))\\..*"))
              .findFirst()
              .map(frame -> " at " + frame)
              .orElse("");
      return new Finding(name, Check.Verdict.FAILED, "it threw " + Faults.explain(e) + place, plot);
    }
  }
}
