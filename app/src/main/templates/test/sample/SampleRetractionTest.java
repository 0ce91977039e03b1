package sample;

import java.util.Map;
import org.tangentia.testkit.RetractionContract;

class SampleRetractionTest extends RetractionContract {
  SampleRetractionTest() {
    super("sample", Map.of(), "stiefel", Map.of("rows", 5, "columns", 3));
  }
}
