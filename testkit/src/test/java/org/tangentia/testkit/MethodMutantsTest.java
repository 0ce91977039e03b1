package org.tangentia.testkit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.TestFactory;
import org.tangentia.internal.check.Law;
import org.tangentia.internal.minimizer.Descent;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Line;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Trial;

class MethodMutantsTest {
  private static final List<Law> SHARED = new MethodLaws(Reference::descent).all();

  private static List<Law> ruled(Supplier<DirectionRule> rules) {
    return new MethodLaws(() -> new Descent(rules.get(), Reference.backtracking())).all();
  }

  private static List<Law> searched(LineSearch search) {
    return new MethodLaws(() -> new Descent(Reference.steepest(), search)).all();
  }

  private static DirectionRule countingInAField() {
    AtomicInteger calls = new AtomicInteger();
    return (x, memory) -> Matrices.scale(-1 - 1.0 / calls.incrementAndGet(), x.gradient());
  }

  private static DirectionRule trustingItsMemory() {
    AtomicBoolean begun = new AtomicBoolean();
    return (x, memory) -> {
      if (!begun.getAndSet(true)) {
        memory.numbers().put("length", 1.0);
      }
      return Matrices.scale(-memory.numbers().get("length"), x.gradient());
    };
  }

  private static DMatrixRMaj negatingInPlace(Iterate x, Memory memory) {
    CommonOps_DDRM.changeSign(x.gradient());
    return x.gradient();
  }

  private static DMatrixRMaj changingItsMemory(Iterate x, Memory memory) {
    memory.matrices("sum").forEach(sum -> CommonOps_DDRM.addEquals(sum, x.gradient()));
    memory.matrices("sum").add(x.gradient().copy());
    return Matrices.scale(-1, x.gradient());
  }

  private static Optional<Trial> neverGivingUp(Line line, Memory memory) {
    for (double alpha = 1; ; alpha /= 2) {
      Trial trial = line.retract(alpha);
      if (trial.change() < -0.5) {
        return Optional.of(trial);
      }
    }
  }

  private static Optional<Trial> acceptingNaN(Line line, Memory memory) {
    double alpha = 1;
    while (line.retract(alpha).change() > 0.1 * alpha * line.slope()) {
      alpha /= 2;
    }
    return Optional.of(line.retract(alpha));
  }

  @TestFactory
  List<DynamicTest> methods() {
    return new Mutants(SHARED)
        .add("reaches the minimum", "stalled", searched((line, memory) -> Optional.empty()))
        .add(
            "works from an empty memory",
            "NullPointerException",
            ruled(MethodMutantsTest::trustingItsMemory))
        .add(
            "inputs are left unchanged",
            "the gradient was changed",
            ruled(() -> MethodMutantsTest::negatingInPlace))
        .add(
            "inputs are left unchanged",
            "'sum' was changed",
            ruled(() -> MethodMutantsTest::changingItsMemory))
        .add(
            "resumes from a checkpoint",
            "ends elsewhere",
            ruled(MethodMutantsTest::countingInAField))
        .add("no shared state", "end elsewhere", ruled(MethodMutantsTest::countingInAField))
        .add(
            "a trial with no value is rejected",
            "stalled",
            searched(MethodMutantsTest::acceptingNaN))
        .add("work is bounded", "did not give up", searched(MethodMutantsTest::neverGivingUp))
        .tests(List.of());
  }

  @TestFactory
  List<DynamicTest> directionRules() {
    return new Mutants(DirectionRuleContract.laws(Reference::steepest))
        .add(
            "directions are tangent",
            "off the tangent space",
            DirectionRuleContract.laws(
                () -> (x, memory) -> Matrices.scale(-1, x.euclideanGradient())))
        .add(
            "directions descend",
            "<grad f, p>",
            DirectionRuleContract.laws(() -> (x, memory) -> x.gradient()))
        .tests(SHARED);
  }

  @TestFactory
  List<DynamicTest> lineSearches() {
    return new Mutants(LineSearchContract.laws(Reference::backtracking))
        .add(
            "steps go forward on the given line",
            "not forward",
            LineSearchContract.laws(() -> (line, memory) -> Optional.of(line.retract(-0.1))))
        .tests(SHARED);
  }

  /** The loop that core provides. */
  @Nested
  class DescentLoop extends SolverContract {
    DescentLoop() {
      super("descent", Map.of());
    }
  }
}
