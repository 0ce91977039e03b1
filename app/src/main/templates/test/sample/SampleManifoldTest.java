package sample;

import java.util.Map;
import org.tangentia.testkit.ManifoldContract;

class SampleManifoldTest extends ManifoldContract {
  SampleManifoldTest() {
    super("sample", Map.of("size", 5, "radius", 2));
  }
}
