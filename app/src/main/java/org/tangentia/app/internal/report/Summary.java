package org.tangentia.app.internal.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.tangentia.run.Result;

/** The figures of a result, as a person reads them. */
public final class Summary {
  private static final int LONGEST_LIST = 30;

  private Summary() {}

  /** Returns rows of a name and a value. */
  public static List<List<String>> rows(Result result) {
    Map<String, Object> figures = figures(result);
    Map<String, Object> rows = new LinkedHashMap<>(Map.of("cost", result.cost()));
    result
        .details()
        .forEach(
            (name, value) ->
                rows.put(figures.containsKey(name) ? "details." + name : name, text(value)));
    StartsSummary.of(result).ifPresent(text -> rows.put("starts", text));
    rows.putAll(figures);
    return rows.entrySet().stream()
        .map(row -> List.of(row.getKey(), row.getValue().toString()))
        .toList();
  }

  /** The figures that every result has. */
  private static Map<String, Object> figures(Result result) {
    Map<String, Object> rows = new LinkedHashMap<>(Map.of("cost", result.cost()));
    if (!Double.isNaN(result.gradientNorm())) {
      rows.put("gradient norm", String.format(Locale.ROOT, "%.2g", result.gradientNorm()));
    }
    rows.put("manifold error", String.format(Locale.ROOT, "%.2g", result.manifoldError()));
    rows.put("iterations", result.iterations());
    rows.put("backtracks", result.backtracks());
    rows.put("retractions", result.retractions());
    rows.put("method", result.method());
    rows.put("back end", result.backend());
    return rows;
  }

  private static String text(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(item -> item.getKey() + ": " + text(item.getValue()))
          .collect(Collectors.joining("; "));
    }
    return value instanceof List<?> list && list.size() > LONGEST_LIST
        ? list.subList(0, 5) + " and " + (list.size() - 5) + " more, which --json has"
        : value.toString();
  }
}
