package sample;

import java.util.Map;
import org.tangentia.testkit.LineSearchContract;

class SampleLineSearchTest extends LineSearchContract {
  SampleLineSearchTest() {
    super("sample", Map.of());
  }
}
