package org.tangentia.app.internal.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tangentia.run.Result;

/** Tells in one line at which costs several starts ended, and how often. */
final class StartsSummary {
  /** So many costs fit in a line. */
  private static final int MOST = 4;

  private record End(double cost, String status) {}

  private StartsSummary() {}

  /** Returns the line, if the result lists starts. The costs nearest to its own come first. */
  static Optional<String> of(Result result) {
    if (!(result.details().get("starts") instanceof List<?> starts)) {
      return Optional.empty();
    }
    Map<String, Integer> counts = new LinkedHashMap<>();
    starts.stream()
        .flatMap(start -> end(start).stream())
        .sorted(Comparator.comparingDouble(end -> Math.abs(end.cost - result.cost())))
        .map(end -> String.format(Locale.ROOT, "%s at %.6g", end.status, end.cost))
        .forEachOrdered(end -> counts.merge(end, 1, Integer::sum));
    String line =
        counts.entrySet().stream()
            .limit(MOST)
            .map(end -> end.getValue() + " " + end.getKey())
            .collect(Collectors.joining("; "));
    return counts.isEmpty()
        ? Optional.empty()
        : Optional.of(counts.size() > MOST ? line + "; and more, which --json has" : line);
  }

  private static Optional<End> end(Object start) {
    return start instanceof Map<?, ?> fields
            && fields.get("cost") instanceof Double cost
            && fields.get("status") instanceof String status
        ? Optional.of(new End(cost, status))
        : Optional.empty();
  }
}
