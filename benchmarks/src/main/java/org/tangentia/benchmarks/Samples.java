package org.tangentia.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Repeated measurements of one quantity. */
final class Samples {
  private final List<Double> values = new ArrayList<>();

  void add(double value) {
    values.add(value);
    Collections.sort(values);
  }

  double median() {
    return (values.get((values.size() - 1) / 2) + values.get(values.size() / 2)) / 2;
  }

  /** The median, with the range in brackets. */
  String summary() {
    return String.format(
        Locale.ROOT, "%.1f (%.1f to %.1f)", median(), values.get(0), values.get(values.size() - 1));
  }
}
