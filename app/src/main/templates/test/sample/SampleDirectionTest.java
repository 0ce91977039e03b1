package sample;

import java.util.Map;
import org.tangentia.testkit.DirectionRuleContract;

class SampleDirectionTest extends DirectionRuleContract {
  SampleDirectionTest() {
    super("sample", Map.of());
  }
}
