package io.myostream.recordings.simulator;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** A gesture that lasts a moment: a few bursts of effort, each with its own muscles. */
record BriefGesture(String name, List<Burst> bursts) {
  static final List<BriefGesture> ALL =
      List.of(
          new BriefGesture(
              "snap",
              List.of(
                  new Burst(0, 0.14, 0.3, 0.7, 0.2, 0.1, 0.1, 0.1, 0.2, 0.5),
                  new Burst(0.14, 0.24, 0.5, 0.3, 0.3, 1.5, 1.2, 0.3, 0.2, 1.3))),
          new BriefGesture(
              "double-tap",
              List.of(
                  new Burst(0, 0.09, 0.3, 1.1, 0.9, 0.2, 0.2, 0.5, 0.2, 0.2),
                  new Burst(0.26, 0.35, 0.3, 1.1, 0.9, 0.2, 0.2, 0.5, 0.2, 0.2))),
          new BriefGesture(
              "flick",
              List.of(
                  new Burst(0, 0.13, 0.1, 0.1, 0.2, 0.4, 0.9, 1.5, 1.3, 0.2),
                  new Burst(0.16, 0.3, 0.8, 0.4, 0.5, 0.1, 0.1, 0.1, 0.1, 0.2))));

  private static final double RAMP_SECONDS = 0.02;

  /** Each muscle's effort between two times. */
  static final class Burst {
    private final double fromSeconds;
    private final double toSeconds;
    private final double[] efforts;

    Burst(double fromSeconds, double toSeconds, double... efforts) {
      this.fromSeconds = fromSeconds;
      this.toSeconds = toSeconds;
      this.efforts = efforts;
    }
  }

  /**
   * One repetition, with its own pace and effort, and then rest.
   *
   * @param build how strong each of this wearer's muscles is
   */
  Drive once(double startSeconds, double[] build, Random chance) {
    double pace = Math.exp(0.08 * chance.nextGaussian());
    double effort = 0.8 * Math.exp(0.15 * chance.nextGaussian());
    double[] gains =
        Arrays.stream(build).map(b -> b * effort * Math.exp(0.1 * chance.nextGaussian())).toArray();
    return new Drive() {
      @Override
      public void at(double seconds, double[] efforts) {
        double time = (seconds - startSeconds) * pace;
        Arrays.fill(efforts, 0);
        for (Burst burst : bursts) {
          if (burst.fromSeconds <= time && time < burst.toSeconds) {
            Arrays.setAll(efforts, m -> gains[m] * burst.efforts[m]);
          }
        }
      }

      @Override
      public double rampSeconds() {
        return RAMP_SECONDS;
      }
    };
  }
}
