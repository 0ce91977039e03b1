package org.tangentia.linesearch.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.anyDouble;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.spi.Line;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Trial;

/** Which calls each search makes. The line has slope −1, and the trials are 1, ½, ¼, … */
class ArmijoCallsTest {
  private static final Backtracking STEPS =
      new Backtracking(1e-4, 0.5, new InitialStep(Optional.of(1.0), false), 30);

  private final Line line = mock(Line.class);
  private final Trial good = mock(Trial.class);
  private final Trial bad = mock(Trial.class);

  @BeforeEach
  void describeTheLine() {
    when(line.slope()).thenReturn(-1.0);
    when(line.moves(anyDouble())).thenReturn(true);
    when(line.ambientChange(anyDouble())).thenReturn(1.0);
    when(line.retract(anyDouble())).thenReturn(bad);
    when(good.changesAtMost(anyDouble())).thenReturn(true);
    when(good.line()).thenReturn(line);
  }

  private Optional<Trial> search(AmbientTest ambientTest) {
    return new ModifiedArmijo(STEPS, ambientTest).search(line, new Memory());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0, Double.NaN})
  void aRejectedAmbientTrialCallsNoRetraction(double change) {
    when(line.ambientChange(1)).thenReturn(change);
    when(line.ambientChange(0.25)).thenReturn(-0.1);
    when(line.retract(0.25)).thenReturn(good);

    assertThat(search(AmbientTest.PUBLISHED)).containsSame(good);
    verify(line, times(1)).retract(anyDouble());
    verify(good).changesAtMost(1e-4 * 0.25 * -1);
  }

  @Test
  void aStepThatFailsOnTheManifoldIsShortenedAndScreenedAgain() {
    when(line.ambientChange(1)).thenReturn(-0.1);
    when(line.ambientChange(0.25)).thenReturn(-0.1);
    when(line.retract(0.25)).thenReturn(good);

    assertThat(search(AmbientTest.PUBLISHED)).containsSame(good);
    verify(line).retract(1);
    verify(line, never()).retract(0.5);
  }

  @Test
  void thePublishedSearchIgnoresCurvatureAndTheCorrectedOneAddsIt() {
    when(line.curvatureTerm()).thenReturn(-2.2);
    when(line.retract(1)).thenReturn(good);

    assertThat(search(AmbientTest.PUBLISHED)).isEmpty();
    verify(line, never()).curvatureTerm();
    assertThat(search(AmbientTest.CORRECTED)).containsSame(good);
  }

  @Test
  void armijoRetractsEveryTrialAndIsBounded() {
    assertThat(new Armijo(STEPS).search(line, new Memory())).isEmpty();
    verify(line, times(31)).retract(anyDouble());
    verify(line, never()).ambientChange(anyDouble());
  }
}
