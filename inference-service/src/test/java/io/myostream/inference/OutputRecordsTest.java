package io.myostream.inference;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.chain.Axes;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Motion;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OutputRecordsTest {
  private static final Gesture GESTURE =
      new Gesture(
          "arm",
          "s",
          40L,
          "m",
          "rest",
          1f,
          Map.of(),
          "rest",
          0f,
          GestureState.OK,
          0L,
          0L,
          0L,
          0L,
          0,
          false);

  private final Motion moving =
      OutputRecords.motion(
          GESTURE, new Axes(Map.of("wrist", 0.5f, "grip", 0.8f), List.of("grip")), null);

  @Test
  void aLostDeviceStopsItsSpeedsAndKeepsItsPositions() {
    assertThat(OutputRecords.still(OutputRecords.lost(GESTURE, 1), moving))
        .returns(Map.of("wrist", 0f, "grip", 0.8f), Motion::getAxes)
        .returns(GestureState.LOST, Motion::getState)
        .returns(41L, Motion::getEndSample);
  }

  @Test
  void aSpeedThatADeploymentTakesAwayIsStoppedOnce() {
    Motion stop = OutputRecords.motion(GESTURE, null, moving);
    assertThat(stop.getAxes()).isEqualTo(Map.of("wrist", 0f));
    assertThat(OutputRecords.motion(GESTURE, null, stop)).isNull();
    assertThat(
            OutputRecords.motion(GESTURE, new Axes(Map.of("elbow", 1f), List.of()), moving)
                .getAxes())
        .isEqualTo(Map.of("wrist", 0f, "elbow", 1f));
  }
}
