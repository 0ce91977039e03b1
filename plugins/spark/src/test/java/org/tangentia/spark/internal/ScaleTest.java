package org.tangentia.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The benchmark compares only sizes whose rows were kept in the same place. */
class ScaleTest {
  @Test
  void growthIsGivenWithinMemoryAndWithinDisk() {
    List<String> lines = new ArrayList<>();
    new Scale(Sessions.get(Optional.of("local[2]"), Map.of()), lines::add)
        .run(Scale.sizes("100", "200", "disk", "200", "600"));

    assertThat(lines)
        .filteredOn(line -> line.startsWith("From "))
        .satisfiesExactly(
            line -> assertThat(line).startsWith("From 100 to 200 rows, both in memory, 2.0 times"),
            line -> assertThat(line).startsWith("From 200 to 600 rows, both on disk, 3.0 times"));
  }

  @Test
  void noGrowthIsGivenIfRowsHaveSpilled() {
    assertThat(
            Scale.growth(
                new Scale.Measured(10, Scale.Place.MEMORY, 1),
                new Scale.Measured(20, Scale.Place.BOTH, 5)))
        .contains("in memory", "partly on disk")
        .doesNotContain("times");
  }

  @Test
  void anUnknownPlaceIsRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> Scale.sizes("tape", "100"));
  }
}
