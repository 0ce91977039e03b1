package org.tangentia.testkit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.tangentia.internal.check.Law;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Columns;
import org.tangentia.spi.Engine;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.FiniteSum;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Samples;

/** Mutants of an engine that keeps its rows in a map. */
class EngineMutantsTest {
  private static class InMemory implements Engine {
    private final Map<String, DMatrixRMaj> sources = new ConcurrentHashMap<>();

    final List<Law> laws() {
      return new EngineLaws(
              this,
              rows -> {
                String location = "table" + sources.size();
                sources.put(location, rows);
                return location;
              })
          .all();
    }

    @Override
    public Samples read(String location, List<String> columns) {
      DMatrixRMaj rows = sources.get(location);
      if (rows == null || !accepts(rows)) {
        throw error(location, "is missing or not finite");
      }
      int[] chosen =
          columns.isEmpty()
              ? IntStream.range(0, rows.numCols).toArray()
              : order(Columns.choose(columns, List.of(), rows.numCols, c -> error(location, c)));
      int[] all = IntStream.range(0, rows.numRows).toArray();
      DMatrixRMaj kept =
          keep(CommonOps_DDRM.extract(rows, all, all.length, chosen, chosen.length, null));
      return new Forwarding(Samples.of(kept, new EjmlBackend()), this);
    }

    boolean accepts(DMatrixRMaj rows) {
      return Matrices.isFinite(rows);
    }

    InputException error(String location, String cause) {
      return new InputException(location + ": " + cause);
    }

    int[] order(int[] chosen) {
      return chosen;
    }

    DMatrixRMaj keep(DMatrixRMaj rows) {
      return rows;
    }

    long passes(Samples samples) {
      return samples.passes();
    }

    Objective cost(Objective sum) {
      return sum;
    }
  }

  private record Forwarding(Samples samples, InMemory engine) implements Samples {
    @Override
    public long count() {
      return samples.count();
    }

    @Override
    public int width() {
      return samples.width();
    }

    @Override
    public long passes() {
      return engine.passes(samples);
    }

    @Override
    public DMatrixRMaj total(Summary summary) {
      return samples.total(summary);
    }

    @Override
    public Objective sum(Term term) {
      return engine.cost(samples.sum(term));
    }
  }

  /** A cost whose batches have a seed, and stand for a number of batches, of its own choosing. */
  private record Resplit(Objective sum, int further, AtomicLong shift, int step)
      implements Objective, FiniteSum {
    @Override
    public Evaluation at(DMatrixRMaj x) {
      return sum.at(x);
    }

    @Override
    public Optional<FiniteSum> finiteSum() {
      return Optional.of(this);
    }

    @Override
    public long count() {
      return sum.finiteSum().orElseThrow().count();
    }

    @Override
    public IntFunction<Objective> split(int batches, long seed) {
      return sum.finiteSum().orElseThrow().split(batches + further, seed + shift.addAndGet(step));
    }
  }

  private static List<Law> withRows(UnaryOperator<DMatrixRMaj> change) {
    return new InMemory() {
      @Override
      DMatrixRMaj keep(DMatrixRMaj rows) {
        return change.apply(rows);
      }
    }.laws();
  }

  private static List<Law> withCost(UnaryOperator<Objective> change) {
    return new InMemory() {
      @Override
      Objective cost(Objective sum) {
        return change.apply(sum);
      }
    }.laws();
  }

  private static DMatrixRMaj singlePrecision(DMatrixRMaj rows) {
    Arrays.setAll(rows.data, k -> (float) rows.data[k]);
    return rows;
  }

  @TestFactory
  List<DynamicTest> engines() {
    AtomicLong calls = new AtomicLong();
    String rows = "each row is read once";
    String refusal = "a bad source is refused by name";
    String terms = "a cost is the sum of its terms";
    String batches = "the mean of the batches is the cost";
    return new Mutants(new InMemory().laws())
        .add(rows, "numbers, not", withRows(a -> CommonOps_DDRM.extract(a, 0, 1, 0, a.numCols)))
        .add(rows, "over the rows a differs", withRows(EngineMutantsTest::singlePrecision))
        .add(
            "columns are chosen in order",
            "over the rows a differs",
            new InMemory() {
              @Override
              int[] order(int[] chosen) {
                return IntStream.of(chosen).sorted().toArray();
              }
            }.laws())
        .add(
            refusal,
            "does not name the source",
            new InMemory() {
              @Override
              InputException error(String location, String cause) {
                return new InputException(cause);
              }
            }.laws())
        .add(
            refusal,
            "a row with NaN gave",
            new InMemory() {
              @Override
              boolean accepts(DMatrixRMaj any) {
                return true;
              }
            }.laws())
        .add(terms, "the value differs", withCost(f -> x -> f.at(Matrices.scale(2, x))))
        .add(
            terms,
            "the gradient differs",
            withCost(f -> Objective.of(x -> f.at(x).value(), x -> x)))
        .add(
            terms,
            "the Hessian product differs",
            withCost(f -> Objective.of(x -> f.at(x).value(), x -> f.at(x).gradient(), (x, u) -> u)))
        .add(batches, "not a finite sum", withCost(f -> Objective.of(x -> f.at(x).value())))
        .add(batches, "gradients differs", withCost(f -> new Resplit(f, 1, calls, 0)))
        .add(batches, "different batches", withCost(f -> new Resplit(f, 0, calls, 1)))
        .add(
            "passes are counted",
            "counts as 0 passes",
            new InMemory() {
              @Override
              long passes(Samples samples) {
                return 0;
              }
            }.laws())
        .add(
            "inputs are left unchanged",
            "the point was changed",
            withCost(f -> x -> f.at(singlePrecision(x))))
        .add(
            "no shared state",
            "does not repeat",
            withCost(f -> x -> f.at(Matrices.scale(1 + 1e-14 * calls.incrementAndGet(), x))))
        .tests(List.of());
  }
}
