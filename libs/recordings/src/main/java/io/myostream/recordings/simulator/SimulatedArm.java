package io.myostream.recordings.simulator;

import io.myostream.signal.Numbers;
import io.myostream.signal.Signal;
import io.myostream.signal.filter.Conditioner;
import io.myostream.signal.filter.Conditioning;
import io.myostream.signal.recipe.Recipe;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * A forearm in an armband. Eight muscles lie around the arm, each a source of band-limited noise. A
 * gesture sets how hard each works, and each electrode hears the muscles near it.
 */
public final class SimulatedArm {
  /** The gestures that it can hold. */
  public static final List<String> GESTURES =
      List.of("rest", "close-hand", "open-hand", "wrist-flexion", "wrist-extension", "pinch-grip");

  /** The gestures that last a moment. Each is over within half a second. */
  public static final List<String> BRIEF_GESTURES =
      BriefGesture.ALL.stream().map(BriefGesture::name).toList();

  /** What to {@link #begin} for activity in which nothing is meant. */
  public static final String EVERYDAY = "everyday";

  /**
   * The axes that it can follow, from -1 to 1: flexion to extension, closed to open, and pronation
   * to supination.
   */
  public static final List<String> AXES = List.of("wrist", "hand", "forearm");

  /** The name of what it does while it follows a target. */
  public static final String TRACKING = "tracking";

  /** How long it takes to react to a target that moves. Its muscles take 0.08 s more. */
  public static final double REACTION_SECONDS = 0.2;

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

  /** Each muscle's share of pronation, and of supination. */
  private static final double[][] FOREARM = {
    {0.2, 0.1, 0.5, 1.0, 0.3, 0.1, 0.1, 0.1}, {0.3, 0.1, 0.1, 0.1, 0.1, 0.2, 0.5, 1.0}
  };

  static final int MUSCLES = 8;

  private static final double RESTING_TONE = 0.03;
  private static final double DRIFT_SECONDS = 0.5;
  private static final double DEFAULT_EFFORT = 0.7;

  private static final double WEAK_SHARE = 0.06;
  private static final double LET_GO_SECONDS = 1.4;
  private static final double MAX_POSTURAL_TONE = 0.015;

  private final double rateHz;
  private final double[][] patterns = new double[PATTERNS.length][MUSCLES];
  private final double[] build = new double[MUSCLES];

  /** The pattern of each axis's negative end, and then that of its positive end. */
  private final double[][] axisEnds;

  private final Armband armband;
  private final Conditioner band;
  private final Random chance;
  private final double[] target = new double[MUSCLES];
  private final double[] activation = new double[MUSCLES];
  private final double[] drift = new double[MUSCLES];
  private Drive drive = (seconds, efforts) -> {};
  private final double[] posture = new double[MUSCLES];
  private Habits habits = Habits.NONE;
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
    armband = new Armband(channels, anatomy, chance);
    Random strength = new Random(new SplittableRandom(~wearer).nextLong());
    Arrays.setAll(build, m -> Math.exp(0.2 * strength.nextGaussian()));
    axisEnds =
        new double[][] {
          patterns[3], patterns[4], patterns[1], patterns[2], built(FOREARM[0]), built(FOREARM[1])
        };
    band =
        Conditioning.parse("bandpass:25-" + Numbers.plain(Math.min(200, 0.45 * rateHz)) + ":2", 1)
            .open(MUSCLES, rateHz);
  }

  private double[] built(double[] pattern) {
    double[] own = new double[MUSCLES];
    Arrays.setAll(own, m -> pattern[m] * build[m]);
    return own;
  }

  /**
   * Turns the band around the arm by any angle, as happens when it slips or is put on again. After
   * 45 degrees, each of 8 channels lies where the next one lay, unless the band is mirrored.
   */
  public void rotate(double degrees) {
    if (!Double.isFinite(degrees)) {
      throw new IllegalArgumentException("the band cannot be turned by " + degrees + " degrees");
    }
    armband.rotate(degrees);
  }

  /** Puts the band on back to front: the first channel stays, and the rest go the other way. */
  public void mirror() {
    armband.mirror();
  }

  /** Takes the band off and puts it back: a few degrees off, with other gains and other hum. */
  public void reseat() {
    armband.reseat(chance);
  }

  /**
   * Begins a gesture. No two repetitions have the same effort, or quite the same pattern.
   *
   * @param gesture one of {@link #GESTURES}, or several joined by {@code +}, which it holds; one of
   *     {@link #BRIEF_GESTURES}, which it makes once before it rests; or {@link #EVERYDAY}
   */
  public void begin(String gesture) {
    begin(gesture, 0);
  }

  /** The same, but a brief gesture comes only after this time. */
  void begin(String asked, double reactionSeconds) {
    requireKnown(asked);
    String gesture = habits.alike().getOrDefault(asked, asked);
    if (gesture.equals(EVERYDAY)) {
      drive = new EverydayActivity(chance.nextLong());
    } else if (BRIEF_GESTURES.contains(gesture)) {
      drive =
          BriefGesture.ALL
              .get(BRIEF_GESTURES.indexOf(gesture))
              .once(seconds() + reactionSeconds, build, chance);
    } else {
      double[] held = new double[MUSCLES];
      List<String> parts = parts(gesture);
      double effort = DEFAULT_EFFORT * Math.exp(0.25 * chance.nextGaussian());
      double each =
          (parts.size() == 1 ? effort : 0.8 * effort)
              * (habits.weak().contains(asked) ? WEAK_SHARE : 1);
      for (String part : parts) {
        double[] pattern = patterns[GESTURES.indexOf(part)];
        Arrays.setAll(
            held, m -> held[m] + each * pattern[m] * Math.exp(0.15 * chance.nextGaussian()));
      }
      double until =
          habits.unsteady().contains(asked) ? seconds() + LET_GO_SECONDS : Double.POSITIVE_INFINITY;
      drive = (seconds, efforts) -> Arrays.setAll(efforts, m -> seconds < until ? held[m] : 0);
    }
  }

  /** Gives the wearer these habits, in place of any others, from the next gesture on. */
  public void setHabits(Habits habits) {
    this.habits = habits;
  }

  /**
   * Holds the arm in a position, each of which keeps other muscles a little tense. Empty is none.
   */
  public void holdArm(String name) {
    SplittableRandom own = new SplittableRandom(name.hashCode());
    Arrays.setAll(posture, m -> name.isEmpty() ? 0 : own.nextDouble(MAX_POSTURAL_TONE));
  }

  /** Refuses a name that {@link #begin} would. */
  public static void requireKnown(String gesture) {
    if (!gesture.equals(EVERYDAY)
        && !BRIEF_GESTURES.contains(gesture)
        && !GESTURES.containsAll(parts(gesture))) {
      throw new IllegalArgumentException(
          "the simulator has no gesture '"
              + gesture
              + "'; it has "
              + String.join(", ", GESTURES)
              + ", the brief "
              + String.join(", ", BRIEF_GESTURES)
              + ", and "
              + EVERYDAY);
    }
  }

  private static List<String> parts(String gesture) {
    return List.of(gesture.split("\\+", -1));
  }

  /**
   * Shows the wearer a target, which they go for after {@link #REACTION_SECONDS}. Call it again
   * whenever the target moves.
   *
   * @param axes a value from -1 to 1 for any of {@link #AXES}; the others are 0
   */
  public void follow(Map<String, Double> axes) {
    follow(axes, 0);
  }

  /** The same for a target that is shown only after this time. Calls must come in order of time. */
  void follow(Map<String, Double> axes, double afterSeconds) {
    requireKnown(axes);
    double[] efforts = new double[MUSCLES];
    for (int a = 0; a < AXES.size(); a++) {
      double value = axes.getOrDefault(AXES.get(a), 0.0);
      double[] pattern = axisEnds[2 * a + (value > 0 ? 1 : 0)];
      Arrays.setAll(efforts, m -> efforts[m] + DEFAULT_EFFORT * Math.abs(value) * pattern[m]);
    }
    Tracking tracking = drive instanceof Tracking same ? same : new Tracking(target);
    tracking.aim(seconds() + afterSeconds + REACTION_SECONDS, efforts);
    drive = tracking;
  }

  /** Refuses a target that {@link #follow} would. */
  public static void requireKnown(Map<String, Double> axes) {
    axes.forEach(
        (axis, value) -> {
          if (!AXES.contains(axis)) {
            throw new IllegalArgumentException(
                "the simulator has no axis '" + axis + "'; it has " + String.join(", ", AXES));
          }
          if (value == null || !(Math.abs(value) <= 1)) {
            throw new IllegalArgumentException(
                "the axis " + axis + " goes from -1 to 1, got " + value);
          }
        });
  }

  private double seconds() {
    return position / rateHz;
  }

  /** The next samples of whatever it is doing. */
  public Signal next(int samples) {
    float[][] output = new float[armband.channels()][samples];
    Signal noise = new Signal(new float[MUSCLES][1]);
    double[] source = new double[MUSCLES];
    double ramp = 1 / (drive.rampSeconds() * rateHz);
    double pull = 1 / (DRIFT_SECONDS * rateHz);
    for (int i = 0; i < samples; i++) {
      drive.at(seconds(), target);
      for (int m = 0; m < MUSCLES; m++) {
        noise.channel(m)[0] = (float) chance.nextGaussian();
      }
      band.step(noise, 0, noise, 0);
      for (int m = 0; m < MUSCLES; m++) {
        activation[m] += ramp * (target[m] - activation[m]);
        drift[m] += -pull * drift[m] + 0.15 * Math.sqrt(2 * pull) * chance.nextGaussian();
        source[m] =
            (RESTING_TONE + posture[m] + activation[m]) * Math.exp(drift[m]) * noise.channel(m)[0];
      }
      double mains = Math.sin(2 * Math.PI * MAINS_HZ * position++ / rateHz + 1);
      for (int c = 0; c < output.length; c++) {
        output[c][i] = armband.hear(c, source, mains, chance);
      }
    }
    return new Signal(output);
  }
}
