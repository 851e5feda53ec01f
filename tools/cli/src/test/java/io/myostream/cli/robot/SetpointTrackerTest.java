package io.myostream.cli.robot;

import static io.myostream.cli.robot.Outputs.START_MICROS;
import static io.myostream.cli.robot.Outputs.fist;
import static io.myostream.cli.robot.Outputs.motion;
import static io.myostream.cli.robot.Outputs.rest;
import static io.myostream.cli.robot.Outputs.snap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.ServerClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class SetpointTrackerTest {
  private long millis;

  /** Its own clock has nothing to do with the server's. */
  private final SetpointTracker tracker =
      new SetpointTracker(Duration.ofMillis(500), () -> 1000 * millis - 77_000_000);

  private final List<String> notes = new ArrayList<>();

  private boolean arrives(long atMillis, JsonNode output) {
    millis = atMillis;
    return tracker.accept(output, START_MICROS + 1000 * millis);
  }

  private Setpoint at(long atMillis) {
    millis = atMillis;
    return tracker.setpoint();
  }

  @Test
  void aMovementEndsBeforeItsSignalIsHalfASecondOld() {
    assertThat(arrives(450, fist(0))).isTrue();

    assertThat(Lines.of(at(489))).isEqualTo("gesture fist 0.500 OK\n");
    assertThat(Lines.of(at(490))).isEqualTo("gesture rest 0.000 TIMEOUT\n");
  }

  @Test
  void aMovementThatComesTooLateIsRest() {
    assertThat(arrives(500, fist(0))).isFalse();
    arrives(500, motion(0, 1, 1));

    assertThat(Lines.of(at(500))).isEqualTo("gesture rest 0.000 TIMEOUT\nspeed wrist 0.000\n");
    assertThat(at(500).axes().values()).doesNotContainKey("hand");
  }

  @Test
  void aDevicesLongerLimitNeverLengthensTheHold() {
    arrives(800, fist(0).put("expiresAtMicros", START_MICROS + 60_000_000));

    assertThat(at(1289).moves()).isTrue();
    assertThat(at(1290).moves()).isFalse();
  }

  @Test
  void whenAxesStopASpeedGoesToZeroAndAPositionHoldsThoughGesturesGoOn() {
    arrives(0, motion(0, -0.25, 0.75));
    assertThat(Lines.of(at(489).axes())).isEqualTo("position hand 0.750\nspeed wrist -0.250\n");
    arrives(489, rest(489));

    assertThat(at(490).axes().values()).isEqualTo(Map.of("wrist", 0.0, "hand", 0.75));
    assertThat(Lines.of(at(490))).isEqualTo("gesture rest 0.000 OK\nspeed wrist 0.000\n");
  }

  @Test
  void onlyTheStateOkMovesAnAxis() {
    arrives(0, motion(0, 1, 0.75));
    arrives(40, motion(40, 1, 0.1).put("state", "BAD_SIGNAL"));

    assertThat(at(40).axes().values()).isEqualTo(Map.of("wrist", 0.0, "hand", 0.75));
  }

  @Test
  void anAxisThatTheDeviceLosesHoldsStill() {
    arrives(0, motion(0, 1, 0.75));
    arrives(40, motion(40, Map.of("elbow", 0.5)));

    assertThat(at(40).axes().values()).isEqualTo(Map.of("wrist", 0.0, "hand", 0.75, "elbow", 0.5));
  }

  @Test
  void aSpeedThatBecomesAPositionHasNoValueYet() {
    arrives(0, motion(0, Map.of("wrist", 1.0)));
    arrives(40, motion(40, Map.of(), "wrist"));

    assertThat(Lines.of(at(40).axes())).isEmpty();
  }

  @Test
  void aRedeliveredMovementDoesNotFollowTheRestThatEndedIt() {
    arrives(80, rest(80));
    arrives(80, motion(80, 0, 0.5));
    arrives(90, fist(40));
    arrives(90, motion(40, 1, 0.9));

    assertThat(at(90).moves()).isFalse();
    assertThat(at(90).axes().values()).containsEntry("hand", 0.5);
  }

  @Test
  void aDeviceThatCountsFromZeroAgainIsFollowed() {
    arrives(80, rest(80));
    arrives(200, fist(200).put("endSample", 10));

    assertThat(at(200).moves()).isTrue();
  }

  @Test
  void anEventIsGivenOnceAndNeverLate() {
    arrives(0, snap(0));
    assertThat(tracker.nextEvent()).contains(new Event("snap", 0.75));
    arrives(100, snap(0));
    assertThat(tracker.nextEvent()).as("redelivered").isEmpty();
    arrives(100, snap(0).put("sessionId", "next"));
    assertThat(tracker.nextEvent()).as("of another session").isPresent();
    arrives(700, snap(100));
    assertThat(tracker.nextEvent()).as("came late").isEmpty();
    arrives(700, snap(700));
    at(1200);
    assertThat(tracker.nextEvent()).as("waited for the robot").isEmpty();
  }

  @Test
  void aNameStaysOneWordOfOneLine() {
    assertThat(Lines.of(new Event("tap\ngesture fist", 1)))
        .isEqualTo("event tap_gesture_fist 1.000\n");
  }

  @Test
  void anArrayWaitsForItsPositionsAndNeverChangesItsOrder() {
    AxisOrder order = new AxisOrder(List.of(), notes::add);
    assertThat(order.arrange(at(0).axes())).isEmpty();
    arrives(0, motion(0, Map.of("wrist", 0.0), "hand"));
    assertThat(order.arrange(at(0).axes())).isEmpty();
    arrives(40, motion(40, Map.of("elbow", 1.0, "wrist", 0.25, "hand", 0.5), "hand"));

    assertThat(order.arrange(at(40).axes()).orElseThrow()).containsExactly(0.5f, 0.25f);
    assertThat(order.arrange(at(900).axes()).orElseThrow()).containsExactly(0.5f, 0);
    assertThat(notes).last().asString().contains("are elbow, hand, wrist, but", "gets hand, wrist");
  }

  @Test
  void aPositionNeverBecomesAVelocity() {
    arrives(0, motion(0, 0.5, 0.75));
    Twist twist = new Twist(List.of("linear.x=hand", "angular.z=wrist:-2"), notes::add);

    assertThat(twist.of(at(0).axes()).toString().replace("\"", ""))
        .isEqualTo("{linear:{x:0.0,y:0.0,z:0.0},angular:{x:0.0,y:0.0,z:-1.0}}");
    assertThat(notes).singleElement().asString().contains("hand is a position");
  }

  @Test
  void aBacklogDoesNotSetTheServersClockBack() {
    AtomicLong nanos = new AtomicLong(-5);
    ServerClock clock = new ServerClock(nanos::get);
    clock.observe(START_MICROS);

    nanos.addAndGet(2_000_000_000);
    clock.observe(START_MICROS + 100_000);
    assertThat(clock.nowMicros()).isCloseTo(START_MICROS + 2_000_000, within(1000L));

    clock.observe(START_MICROS + 2_050_000);
    assertThat(clock.nowMicros()).isEqualTo(START_MICROS + 2_050_000);
  }
}
