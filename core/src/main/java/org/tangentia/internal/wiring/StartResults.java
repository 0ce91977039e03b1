package org.tangentia.internal.wiring;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.tangentia.internal.minimizer.RunResult;
import org.tangentia.internal.wiring.SolveTask.Solved;
import org.tangentia.run.Status;

/**
 * Collects the runs of {@code starts = N} from several threads, in any order, and makes one result
 * of them. Only two runs can still win at any time, the best converged one and the best other one,
 * so only their points and outputs are kept.
 */
final class StartResults implements AutoCloseable {
  private record Candidate(StartOutcome outcome, Solved run) {}

  private final StartRanking ranking;
  private final int count;
  private final long firstSeed;
  private final List<StartOutcome> outcomes = new ArrayList<>();
  private final Map<Boolean, Candidate> bestByConvergence = new HashMap<>();
  private int firstFailure = Integer.MAX_VALUE;
  private String failureMessage = "";

  StartResults(StartRanking ranking, int count, long firstSeed) {
    this.ranking = ranking;
    this.count = count;
    this.firstSeed = firstSeed;
  }

  synchronized void add(int index, Solved run) {
    StartOutcome outcome = StartOutcome.of(index, run);
    outcomes.add(outcome);
    if (outcome.status() == Status.FAILED && index < firstFailure) {
      firstFailure = index;
      failureMessage = run.result().message();
    }
    bestByConvergence.merge(outcome.converged(), new Candidate(outcome, run), this::keepBetter);
  }

  private Candidate keepBetter(Candidate a, Candidate b) {
    boolean first = ranking.byCost().compare(a.outcome, b.outcome) < 0;
    (first ? b : a).run.discard();
    return first ? a : b;
  }

  /**
   * Writes the outputs of the best run, and returns its result with the list of all starts.
   *
   * @param cancelled whether the caller has asked the solve to end
   */
  synchronized RunResult finish(boolean cancelled, double seconds) {
    outcomes.sort(Comparator.comparingInt(StartOutcome::index));
    StartOutcome best = ranking.sorted(outcomes).get(0);
    Solved run = Objects.requireNonNull(bestByConvergence.get(best.converged())).run;
    boolean cutShort =
        cancelled
            && (outcomes.size() < count
                || outcomes.stream().anyMatch(outcome -> outcome.status() == Status.CANCELLED));
    Status status = cutShort && best.status() != Status.FAILED ? Status.CANCELLED : best.status();
    String own = run.result().message();
    String message =
        status == best.status()
            ? own
            : "Cancelled; this is the best start so far. It ended as " + best.status() + ": " + own;
    return run.write(
        run.result()
            .ofStart(best.index())
            .asBestOf(
                outcomes.stream().map(this::entry).toList(),
                status,
                count == 1 ? message : message + " " + summary(best, cancelled),
                seconds));
  }

  private Map<String, Object> entry(StartOutcome outcome) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("seed", firstSeed + outcome.index());
    entry.put("cost", outcome.cost());
    entry.put("status", outcome.status().toString());
    return entry;
  }

  private String summary(StartOutcome best, boolean cancelled) {
    Map<Status, Integer> tally = new EnumMap<>(Status.class);
    outcomes.forEach(outcome -> tally.merge(outcome.status(), 1, Integer::sum));
    String ends =
        tally.entrySet().stream()
            .map(status -> status.getValue() + " " + status.getKey())
            .collect(Collectors.joining(", "));
    int left = count - outcomes.size();
    if (left > 0) {
      ends += ", " + left + " not begun" + (cancelled ? "" : " within stop.max-time");
    }
    String summary =
        "Seed "
            + (firstSeed + best.index())
            + " gave the best of "
            + count
            + " starts ("
            + ends
            + ").";
    return failureMessage.isEmpty() || firstFailure == best.index()
        ? summary
        : summary
            + " The first that failed has seed "
            + (firstSeed + firstFailure)
            + ": "
            + failureMessage;
  }

  /** Deletes the outputs that were not written. */
  @Override
  public synchronized void close() {
    bestByConvergence.values().forEach(candidate -> candidate.run.discard());
  }
}
