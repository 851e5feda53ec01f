package io.myostream.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.schemas.Gesture;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExampleRobotTest {
  /** The signal is from 9,700. Kafka stored it at 9,900, and it was decided at 10,000. */
  @ParameterizedTest
  @CsvSource({
    "a clock in step,          10050, 20,  350",
    "a record that came late,  12000, 0,   2300",
    "a clock that is behind,   5,     250, 550"
  })
  void theAgeIsCountedFromTheSignal(String situation, long now, long held, long age) {
    Gesture gesture = new Gesture();
    gesture.setDelayMicros(200);
    gesture.setReceivedAtMicros(9_900);
    gesture.setDecidedAtMicros(10_000);

    assertThat(ExampleRobot.ageMicros(gesture, now, held)).as(situation).isEqualTo(age);
  }
}
