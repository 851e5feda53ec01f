package io.myostream.recordings.simulator;

import java.util.Arrays;
import java.util.Random;

/**
 * Activity in which nothing is meant: bouts of a few seconds, in each of which the wearer idles,
 * types, walks or handles something. A bout's muscles are drawn by chance, so some resemble a
 * gesture, as they do in life.
 */
final class EverydayActivity implements Drive {
  private enum Bout {
    IDLE,
    TYPING,
    WALKING,
    HANDLING
  }

  private final Random chance;
  private final double[] pattern = new double[SimulatedArm.MUSCLES];
  private Bout bout = Bout.IDLE;
  private double startSeconds;
  private double endSeconds;
  private double rhythmHz;

  EverydayActivity(long seed) {
    chance = new Random(seed);
  }

  @Override
  public void at(double seconds, double[] efforts) {
    if (seconds >= endSeconds) {
      bout = Bout.values()[chance.nextInt(Bout.values().length)];
      startSeconds = seconds;
      endSeconds = seconds + 1 + 2 * chance.nextDouble();
      rhythmHz = Math.exp(0.2 * chance.nextGaussian());
      Arrays.setAll(pattern, m -> 0.3 + 0.7 * chance.nextDouble());
    }
    double phase = 2 * Math.PI * rhythmHz * (seconds - startSeconds);
    double effort =
        switch (bout) {
          case IDLE -> 0.02;
          case TYPING -> Math.sin(5 * phase) > 0 ? 0.3 : 0.08;
          case WALKING -> 0.15 + 0.1 * Math.sin(phase);
          case HANDLING -> 0.35 + 0.1 * Math.sin(0.5 * phase);
        };
    for (int m = 0; m < efforts.length; m++) {
      efforts[m] = effort * pattern[m];
    }
  }
}
