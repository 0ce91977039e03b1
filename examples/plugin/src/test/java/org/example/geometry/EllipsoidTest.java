package org.example.geometry;

import java.util.List;
import java.util.Map;
import org.tangentia.testkit.ManifoldContract;

class EllipsoidTest extends ManifoldContract {
  EllipsoidTest() {
    super("ellipsoid", Map.of("axes", List.of(1, 2, 3)));
  }
}
