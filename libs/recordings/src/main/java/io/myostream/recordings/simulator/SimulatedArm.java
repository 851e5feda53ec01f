package io.myostream.recordings.simulator;

import io.myostream.signal.Numbers;
import io.myostream.signal.Signal;
import io.myostream.signal.filter.Conditioner;
import io.myostream.signal.filter.Conditioning;
import io.myostream.signal.recipe.Recipe;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * A forearm in an armband. Eight muscles lie around the arm, each a source of band-limited noise. A
 * gesture sets how hard each works, and each electrode hears the muscles near it.
 */
public final class SimulatedArm {
  /** The gestures that it can make. */
  public static final List<String> GESTURES =
      List.of("rest", "close-hand", "open-hand", "wrist-flexion", "wrist-extension", "pinch-grip");

  /** The frequency of its hum. */
  public static final double MAINS_HZ = 50;

  /** The unit of its samples. */
  public static final String UNIT = "uV";

  /** Each muscle's share of a gesture. Pinch is close to a weak fist, as it is in people. */
  private static final double[][] PATTERNS = {
    {0, 0, 0, 0, 0, 0, 0, 0},
    {0.7, 0.9, 0.6, 0.3, 0.3, 0.4, 0.3, 0.4},
    {0.2, 0.2, 0.2, 0.4, 0.8, 0.7, 0.5, 0.3},
    {1.0, 0.6, 0.8, 0.2, 0.1, 0.1, 0.1, 0.2},
    {0.1, 0.1, 0.2, 0.3, 0.7, 1.0, 0.8, 0.2},
    {0.4, 0.6, 0.3, 0.2, 0.3, 0.3, 0.2, 0.4}
  };

  private static final int MUSCLES = 8;
  private static final double FULL_EFFORT_UV = 300;
  private static final double RESTING_TONE = 0.03;
  private static final double ELECTRODE_NOISE_UV = 8;
  private static final double RAMP_SECONDS = 0.08;
  private static final double DRIFT_SECONDS = 0.5;

  private final double rateHz;
  private final double[][] patterns = new double[PATTERNS.length][MUSCLES];
  private final double[][] pickup;
  private final double[] hum;
  private final Conditioner band;
  private final Random chance;
  private final double[] target = new double[MUSCLES];
  private final double[] activation = new double[MUSCLES];
  private final double[] drift = new double[MUSCLES];
  private final double[] contact;
  private double turn;
  private long position;

  /**
   * An arm at rest.
   *
   * @param wearer decides the anatomy
   * @param wearing decides how the band sits, and all that happens by chance
   */
  public SimulatedArm(long wearer, long wearing, int channels, double rateHz) {
    if (channels < 1 || channels > 512 || !(rateHz >= 100 && rateHz <= 50_000)) {
      throw new IllegalArgumentException(
          "the simulator makes 1 to 512 channels at 100 to 50000 Hz, not "
              + Recipe.describe(channels, rateHz));
    }
    this.rateHz = rateHz;
    Random anatomy = new Random(new SplittableRandom(wearer).nextLong());
    chance = new Random(anatomy.nextLong() ^ new SplittableRandom(wearing).nextLong());
    for (int g = 0; g < patterns.length; g++) {
      for (int m = 0; m < MUSCLES; m++) {
        patterns[g][m] = PATTERNS[g][m] * Math.exp(0.25 * anatomy.nextGaussian());
      }
    }
    turn = anatomy.nextDouble() + 0.05 * chance.nextGaussian();
    pickup = new double[channels][MUSCLES];
    hum = new double[channels];
    contact = new double[channels];
    for (int c = 0; c < channels; c++) {
      contact[c] = Math.exp(0.2 * anatomy.nextGaussian() + 0.05 * chance.nextGaussian());
      hum[c] = 5 + 15 * chance.nextDouble();
    }
    rotate(0);
    band =
        Conditioning.parse("bandpass:25-" + Numbers.plain(Math.min(200, 0.45 * rateHz)) + ":2", 1)
            .open(MUSCLES, rateHz);
  }

  /** Turns the band around the arm, as happens when it slips or is put on again. */
  public void rotate(double degrees) {
    turn += degrees / 360 * MUSCLES;
    for (int c = 0; c < pickup.length; c++) {
      for (int m = 0; m < MUSCLES; m++) {
        double apart = Math.IEEEremainder((double) c * MUSCLES / pickup.length + turn - m, MUSCLES);
        pickup[c][m] = FULL_EFFORT_UV * contact[c] * Math.exp(-apart * apart / 1.5);
      }
    }
  }

  /** Begins a gesture. No two repetitions have the same effort, or quite the same pattern. */
  public void begin(String gesture) {
    int index = GESTURES.indexOf(gesture);
    if (index < 0) {
      throw new IllegalArgumentException(
          "the simulator has no gesture '" + gesture + "'; it has " + String.join(", ", GESTURES));
    }
    double effort = 0.7 * Math.exp(0.25 * chance.nextGaussian());
    Arrays.setAll(
        target, m -> effort * patterns[index][m] * Math.exp(0.15 * chance.nextGaussian()));
  }

  /** The next samples of whatever it is doing. */
  public Signal next(int samples) {
    float[][] output = new float[pickup.length][samples];
    Signal noise = new Signal(new float[MUSCLES][1]);
    double[] source = new double[MUSCLES];
    double ramp = 1 / (RAMP_SECONDS * rateHz);
    double pull = 1 / (DRIFT_SECONDS * rateHz);
    for (int i = 0; i < samples; i++) {
      for (int m = 0; m < MUSCLES; m++) {
        noise.channel(m)[0] = (float) chance.nextGaussian();
      }
      band.step(noise, 0, noise, 0);
      for (int m = 0; m < MUSCLES; m++) {
        activation[m] += ramp * (target[m] - activation[m]);
        drift[m] += -pull * drift[m] + 0.15 * Math.sqrt(2 * pull) * chance.nextGaussian();
        source[m] = (RESTING_TONE + activation[m]) * Math.exp(drift[m]) * noise.channel(m)[0];
      }
      double mains = Math.sin(2 * Math.PI * MAINS_HZ * position++ / rateHz + 1);
      for (int c = 0; c < output.length; c++) {
        double value = hum[c] * mains + ELECTRODE_NOISE_UV * chance.nextGaussian();
        for (int m = 0; m < MUSCLES; m++) {
          value += pickup[c][m] * source[m];
        }
        output[c][i] = (float) value;
      }
    }
    return new Signal(output);
  }
}
