package org.tangentia.app.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The seconds of repeated solves, in the order in which they ran. */
record Timing(List<Double> seconds) {
  boolean isRepeated() {
    return seconds.size() > 1;
  }

  double first() {
    return seconds.get(0);
  }

  double median() {
    List<Double> sorted = new ArrayList<>(seconds);
    Collections.sort(sorted);
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }
}
