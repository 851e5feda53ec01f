package io.myostream.recordings.simulator;

import io.myostream.recordings.Dataset;
import io.myostream.recordings.Recording;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Simulated wearers, each with a training session and a shorter test session.
 *
 * @param turnDegrees how far the band is turned for the test session
 * @param mirrored whether it is also put on back to front for that session
 */
public record SimulatedDataset(
    int wearers, int channels, double rateHz, Content content, double turnDegrees, boolean mirrored)
    implements Dataset {
  /** Three wearers with 8 channels at 1 kHz, who hold gestures. */
  public static final SimulatedDataset DEFAULT = new SimulatedDataset(3, 8, 1000);

  private static final String PREFIX = "simulated-";

  /** What the wearers do. */
  public enum Content {
    /** They hold each gesture for 2 s, six times for training and twice for the test. */
    GESTURES,

    /** The same with the hand's and the wrist's gestures, singly and in pairs named a+b. */
    PAIRS,

    /**
     * They make each brief gesture once in 2 s, twelve times for training and four for the test.
     */
    BRIEF,

    /** Everyday activity: two minutes for training and one for the test. */
    BACKGROUND,

    /** They follow a target on the axes wrist and hand, with their lag: two rounds, and one. */
    TRACKING
  }

  /** Wearers who hold gestures, and whose band stays where it is. */
  public SimulatedDataset(int wearers, int channels, double rateHz) {
    this(wearers, channels, rateHz, Content.GESTURES, 0, false);
  }

  /** The same wearers doing something else. */
  public SimulatedDataset of(Content other) {
    return new SimulatedDataset(wearers, channels, rateHz, other, turnDegrees, mirrored);
  }

  /** The same wearers, with the band put on otherwise for the test session. */
  public SimulatedDataset turned(double degrees, boolean backToFront) {
    return new SimulatedDataset(wearers, channels, rateHz, content, degrees, backToFront);
  }

  @Override
  public String name() {
    return "simulated signal";
  }

  @Override
  public List<String> subjects() {
    return IntStream.rangeClosed(1, wearers).mapToObj(n -> PREFIX + n).toList();
  }

  @Override
  public List<Recording> sources(String subject) {
    int wearer = subjects().indexOf(subject) + 1;
    return wearer == 0 ? List.of() : List.of(session(wearer, false), session(wearer, true));
  }

  private Recording session(int wearer, boolean test) {
    SimulatedArm arm = new SimulatedArm(wearer, test ? 1 : 0, channels, rateHz);
    if (test) {
      arm.rotate(turnDegrees);
      if (mirrored) {
        arm.mirror();
      }
    }
    return new SimulatedSession(arm, rateHz, test).record(content, PREFIX + wearer);
  }
}
