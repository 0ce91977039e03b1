package sample;

import java.util.List;
import java.util.Map;
import org.tangentia.testkit.ObjectiveContract;

class SampleObjectiveTest extends ObjectiveContract {
  SampleObjectiveTest() {
    super("sample", Map.of("target", List.of(3, 0, 4)), "sphere", Map.of("size", 3));
  }
}
