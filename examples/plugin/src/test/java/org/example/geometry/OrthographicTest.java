package org.example.geometry;

import java.util.Map;
import org.tangentia.testkit.RetractionContract;

class OrthographicTest extends RetractionContract {
  OrthographicTest() {
    super("orthographic", Map.of(), "stiefel", Map.of("rows", 5, "columns", 3));
  }
}
