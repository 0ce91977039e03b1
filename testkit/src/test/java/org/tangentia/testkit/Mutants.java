package org.tangentia.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.DynamicTest;
import org.tangentia.internal.check.Law;
import org.tangentia.run.Check;

/** Proves a set of laws: a right plugin obeys them all, and each one catches a wrong plugin. */
final class Mutants {
  private final List<Law> ofRightPlugin;
  private final Set<String> covered = new HashSet<>();
  private final List<DynamicTest> tests = new ArrayList<>();

  Mutants(List<Law> ofRightPlugin) {
    this.ofRightPlugin = ofRightPlugin;
    for (Law law : ofRightPlugin) {
      tests.add(
          dynamicTest(
              "a right plugin obeys: " + law.name(),
              () -> {
                Contract.uphold(law);
                assertThat(law.check(1).verdict()).as(law.name()).isEqualTo(Check.Verdict.PASSED);
              }));
    }
  }

  /** Adds a mutant, with the law that must catch it and a part of what that law must say. */
  Mutants add(String name, String message, List<Law> ofMutant) {
    covered.add(name);
    Law law =
        ofMutant.stream()
            .filter(candidate -> candidate.name().equals(name))
            .findFirst()
            .orElseThrow();
    tests.add(
        dynamicTest(
            name + " catches: " + message,
            () ->
                assertThatThrownBy(() -> Contract.uphold(law), name + " catches: " + message)
                    .hasMessageStartingWith("The law '" + name + "' broke at seed ")
                    .hasMessageContaining(message)));
    return this;
  }

  /** Returns the tests, once each law has a mutant here or is among those proved elsewhere. */
  List<DynamicTest> tests(List<Law> provedElsewhere) {
    provedElsewhere.forEach(law -> covered.add(law.name()));
    assertThat(ofRightPlugin).extracting(Law::name).isSubsetOf(covered);
    return tests;
  }
}
