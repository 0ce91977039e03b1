package org.tangentia.manifolds.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Shape;
import org.tangentia.testkit.Plugins;

class SettingsTest {
  @Test
  void dimensions() {
    assertThat(Fixture.stiefel(5, 2).dimension()).isEqualTo(7);
    assertThat(Fixture.stiefel(20, 5).dimension()).isEqualTo(85);
    assertThat(Fixture.spd(3, "euclidean").dimension()).isEqualTo(6);
    assertThat(Fixture.manifold("sphere", Map.of("size", 3)).dimension()).isEqualTo(2);
    assertThat(Fixture.manifold("euclidean", Map.of("rows", 3, "columns", 2)).dimension())
        .isEqualTo(6);
  }

  @Test
  void euclideanTakesConsistentSizes() {
    for (Map<String, Object> values :
        List.<Map<String, Object>>of(
            Map.of("size", 3), Map.of("rows", 3), Map.of("size", 3, "rows", 3, "columns", 1))) {
      assertThat(Fixture.manifold("euclidean", values).shape()).isEqualTo(new Shape(3, 1));
    }
    assertRefused("euclidean", Map.of("size", 3, "rows", 4), "3 x 1", "4 x 1");
    assertRefused("euclidean", Map.of("size", 3, "columns", 2), "3 x 1", "3 x 2");
    assertRefused("euclidean", Map.of(), "rows is required");
  }

  @Test
  void wideStiefelIsRefused() {
    assertRefused("stiefel", Map.of("rows", 4, "columns", 6), "columns must not exceed rows (4)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"euclidean", "stiefel"})
  void shapeBeyondAnArrayIsRefused(String name) {
    assertRefused(name, Map.of("rows", 65536, "columns", 65536), "too large", "4294967296");
  }

  @Test
  void sizeBeyondAnArrayIsRefused() {
    assertRefused("spd", Map.of("size", 50000), "size is too large", "50000 x 50000");
    assertRefused("sphere", Map.of("size", Integer.MAX_VALUE), "size is too large");
  }

  @Test
  void onlySquareStiefelHasANote() {
    Plugins square = new Plugins();
    Plugins tall = new Plugins();
    square.manifold("stiefel", Map.of("rows", 3, "columns", 3));
    tall.manifold("stiefel", Map.of("rows", 3, "columns", 2));
    assertThat(square.notes())
        .singleElement()
        .asString()
        .contains("start fixes the determinant's sign");
    assertThat(tall.notes()).isEmpty();
  }

  private static void assertRefused(String name, Map<String, Object> values, String... words) {
    assertThatThrownBy(() -> Fixture.manifold(name, values))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words);
  }
}
