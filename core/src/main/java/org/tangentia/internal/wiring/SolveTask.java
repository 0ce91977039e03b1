package org.tangentia.internal.wiring;

import java.nio.file.Files;
import java.util.Map;
import java.util.Optional;
import org.tangentia.internal.checkpoint.CheckpointWriter;
import org.tangentia.internal.evaluation.SolverComponents;
import org.tangentia.internal.minimizer.IterationCallback;
import org.tangentia.internal.minimizer.Minimizer;
import org.tangentia.internal.minimizer.RunResult;
import org.tangentia.internal.minimizer.SavedState;
import org.tangentia.internal.output.History;
import org.tangentia.internal.output.OutputFiles;
import org.tangentia.internal.output.TraceWriter;
import org.tangentia.run.Progress;

/** One solve of a configuration, with the files that it writes. */
public record SolveTask(
    RunConfig config, InitialState initial, IterationCallback caller, OutputFiles outputs) {
  /** Solves, and writes the outputs. */
  public RunResult run() {
    long begin = System.nanoTime();
    Recorder recorder = new Recorder(this);
    if (initial.resumes()) {
      outputs.deleteUnfinished(config::note);
    } else {
      outputs
          .checkpoint()
          .filter(Files::exists)
          .ifPresent(
              path -> config.note(path + " will be replaced; resume from it to go on instead"));
    }
    Optional<PhaseTimer> timer = outputs.report().map(path -> new PhaseTimer());
    RunResult result =
        config.withComponents(
            untimed -> {
              SolverComponents components = timer.isPresent() ? timer.get().time(untimed) : untimed;
              return Minimizer.run(
                  components, initial.state(components), config.stopping(), recorder, begin);
            });
    Map<String, Double> seconds = timer.isPresent() ? timer.get().stop() : Map.of();
    result = recorder.finish(outputs.writeMatrices(result));
    return outputs.writeReport(result, recorder.history, seconds, config.configuration());
  }

  /** Records the iterates for the trace, the report and the checkpoint, and passes them on. */
  private static final class Recorder implements IterationCallback {
    private final SolveTask task;
    private final Optional<TraceWriter> trace;
    private final Optional<CheckpointWriter> checkpoints;
    private final History history = new History();

    Recorder(SolveTask task) {
      RunConfig config = task.config;
      OutputFiles outputs = task.outputs;
      this.task = task;
      this.trace =
          outputs.trace().map(path -> new TraceWriter(path, task.initial.resumes(), config::note));
      this.checkpoints =
          outputs
              .checkpoint()
              .map(
                  path ->
                      new CheckpointWriter(
                          path,
                          Fingerprints.of(config.selection()),
                          outputs.checkpointInterval(),
                          config::note));
    }

    @Override
    public Optional<String> onIterate(Progress progress) {
      trace.ifPresent(rows -> rows.accept(progress));
      if (task.outputs.report().isPresent()) {
        history.accept(progress);
      }
      return task.caller.onIterate(progress);
    }

    @Override
    public boolean isCancelled() {
      return task.caller.isCancelled();
    }

    @Override
    public boolean savesStates() {
      return checkpoints.isPresent();
    }

    @Override
    public void save(SavedState state) {
      checkpoints.orElseThrow().offer(state);
    }

    RunResult finish(RunResult solved) {
      RunResult result = checkpoints.isPresent() ? checkpoints.get().finish(solved) : solved;
      return trace.isPresent() ? trace.get().finish(result) : result;
    }
  }
}
