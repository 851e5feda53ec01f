package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.HTTP;
import static io.myostream.systemtests.SharedSystem.SYSTEM;
import static io.myostream.systemtests.SharedSystem.TOPICS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Motion;
import io.myostream.schemas.Topic;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * A simulated wearer calibrates by tracking, and then steers a cursor whose two speeds are the
 * axes. They see only the cursor. All times are those of the signal.
 */
@Tag("thorough")
class TrackingIT {
  private static final String DEVICE = "tracking-arm";
  private static final double HOP_SECONDS = 0.04;
  private static final int GLANCE_SAMPLES = 80;

  /**
   * The cursor crosses this much in a second at full speed. The targets lie at ±0.7 on each axis.
   */
  private static final double FULL_SPEED = 1;

  private static final double RADIUS = 0.15;
  private static final double DWELL_SECONDS = 0.5;
  private static final double MAX_SECONDS = 10;

  /** One reach from the middle to a target. */
  private static final class Reach {
    final double[] target;
    final double[] cursor = new double[2];
    double seconds;
    double dwelt;
    double travelled;

    /** The part of the way on which both axes moved. */
    double travelledOnBoth;

    Reach(double wrist, double hand) {
      target = new double[] {wrist, hand};
    }

    boolean isOver() {
      return dwelt >= DWELL_SECONDS || seconds >= MAX_SECONDS;
    }

    void move(Motion motion) {
      double wrist = FULL_SPEED * HOP_SECONDS * motion.getAxes().get("wrist");
      double hand = FULL_SPEED * HOP_SECONDS * motion.getAxes().get("hand");
      cursor[0] += wrist;
      cursor[1] += hand;
      double step = Math.hypot(wrist, hand);
      travelled += step;
      travelledOnBoth += wrist != 0 && hand != 0 ? step : 0;
      seconds += HOP_SECONDS;
      dwelt =
          Math.hypot(target[0] - cursor[0], target[1] - cursor[1]) < RADIUS
              ? dwelt + HOP_SECONDS
              : 0;
    }

    /** The wearer pushes toward the target, less as it comes near, and relaxes inside it. */
    Map<String, Double> effort() {
      return dwelt > 0 ? Map.of() : Map.of("wrist", push(0), "hand", push(1));
    }

    private double push(int axis) {
      return Math.max(-1, Math.min(1, 1.2 * (target[axis] - cursor[axis])));
    }
  }

  @Test
  void aWearerWhoCalibratedByTrackingReachesDiagonalTargetsOnBothAxesAtOnce() {
    JsonNode calibrated =
        SYSTEM.json("calibrate", "tess", "--device", DEVICE, "--track", "wrist,hand", "--simulate");
    System.out.println("calibration: " + calibrated.path("figures"));
    assertThat(calibrated.at("/figures/meanR2").asDouble()).isGreaterThan(0.5);
    assertThat(calibrated.at("/figures/lagSeconds").asDouble()).isPositive();
    HTTP.control(DEVICE, Controls.NO_TIMEOUTS);
    Armband.awaitModel(TOPICS, DEVICE, calibrated.path("modelId").asText());
    // The same wearing as in the calibration.
    Armband band = new Armband(TOPICS, DEVICE, new SimulatedArm(1, 2, 8, Armband.RATE));
    // The calibration's pause ends a moment after it.
    band.arm.follow(Map.of("wrist", 1.0));
    play(band, motion -> motion.getAxes().get("wrist") > 0);

    List<Reach> reaches =
        List.of(
            new Reach(0.7, 0.7), new Reach(-0.7, 0.7), new Reach(-0.7, -0.7), new Reach(0.7, -0.7));
    for (Reach reach : reaches) {
      band.arm.follow(Map.of());
      long rested = band.sent + Armband.RATE;
      play(band, motion -> motion.getEndSample() >= rested);
      play(
          band,
          motion -> {
            reach.move(motion);
            band.arm.follow(reach.effort());
            return reach.isOver();
          });

      System.out.printf(
          "reached in %.1f s over %.2f, %.0f %% of it on both axes%n",
          reach.seconds, reach.travelled, 100 * reach.travelledOnBoth / reach.travelled);
      assertThat(reach.dwelt).isGreaterThanOrEqualTo(DWELL_SECONDS);
    }
    assertThat(
            reaches.stream()
                .mapToDouble(one -> one.travelledOnBoth / one.travelled)
                .average()
                .orElseThrow())
        .isGreaterThan(0.5);
  }

  /** Sends a frame whenever the last is decided, and shows each new motion until one ends it. */
  private static void play(Armband band, Predicate<Motion> ends) {
    long[] seen = {band.sent};
    band.send(band.sent == 0 ? 400 : GLANCE_SAMPLES, Micros.now());
    TOPICS.read(
        Topic.MOTION,
        DEVICE,
        record -> Codec.MOTION.decode(record.value()),
        all -> {
          for (Motion motion : all) {
            if (motion.getSessionId().equals("main") && motion.getEndSample() > seen[0]) {
              seen[0] = motion.getEndSample();
              if (ends.test(motion)) {
                return true;
              }
            }
          }
          if (seen[0] == band.sent) {
            band.send(GLANCE_SAMPLES, Micros.now());
          }
          return false;
        });
  }
}
