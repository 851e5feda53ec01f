package io.myostream.learning.search;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Whether a search's best trial replaces the defaults.
 *
 * @param winner the trial whose settings to use
 * @param leader the best trial that is not the defaults, or the defaults if there is none
 * @param gain of the leader over the defaults in validation, as a fraction
 * @param noise what that gain had to exceed; 0 if the two were not compared again
 */
public record Verdict(Kind kind, Trial winner, Trial leader, double gain, double noise) {
  /** The gain must exceed this many standard errors. */
  private static final double STANDARD_ERRORS = 2;

  /** What happened. */
  public enum Kind {
    /** No trial validated better than the defaults. */
    DEFAULTS_BEST,
    /** One did, but not by more than the noise. */
    WITHIN_NOISE,
    /** One beat them by more than the noise. */
    IMPROVED,
    /** The defaults did not complete, as when they are over the delay budget. */
    DEFAULTS_INCOMPLETE
  }

  /** Whether the winner is the defaults. */
  public boolean keepsDefaults() {
    return kind == Kind.DEFAULTS_BEST || kind == Kind.WITHIN_NOISE;
  }

  /** What happened, in a sentence with no capital and no full stop. */
  public String words() {
    String gained =
        String.format(
            Locale.ROOT,
            "trial %d gains %.1f points in validation, with noise of %.1f",
            leader.number(),
            100 * gain,
            100 * noise);
    return switch (kind) {
      case DEFAULTS_BEST -> "the defaults stay, since no trial beat them";
      case WITHIN_NOISE -> "the defaults stay: " + gained;
      case IMPROVED -> "the defaults are beaten: " + gained;
      case DEFAULTS_INCOMPLETE -> "the best trial wins, since the defaults did not complete";
    };
  }

  /**
   * Compares a leader with the defaults, seed by seed and repetition by repetition. The standard
   * error of the gain has a part from the repetitions and a part from the seeds.
   *
   * @param ofDefaults completed outcomes, one for each seed
   * @param ofLeader the same for the same seeds
   */
  static Verdict between(
      Trial defaults, List<Outcome> ofDefaults, Trial leader, List<Outcome> ofLeader) {
    double[][] gains =
        IntStream.range(0, ofLeader.size())
            .mapToObj(seed -> gains(ofDefaults.get(seed), ofLeader.get(seed)))
            .toArray(double[][]::new);
    double[] bySeed = Arrays.stream(gains).mapToDouble(StatUtils::mean).toArray();
    double[] byRepetition =
        IntStream.range(0, Arrays.stream(gains).mapToInt(seed -> seed.length).min().orElseThrow())
            .mapToDouble(
                r -> Arrays.stream(gains).mapToDouble(seed -> seed[r]).average().orElseThrow())
            .toArray();
    double gain = StatUtils.mean(bySeed);
    double noise =
        STANDARD_ERRORS
            * Math.sqrt(
                StatUtils.variance(bySeed) / bySeed.length
                    + StatUtils.variance(byRepetition) / byRepetition.length);
    return gain > noise
        ? new Verdict(Kind.IMPROVED, leader, leader, gain, noise)
        : new Verdict(Kind.WITHIN_NOISE, defaults, leader, gain, noise);
  }

  private static double[] gains(Outcome from, Outcome to) {
    List<Double> before = from.folds().stream().flatMap(List::stream).toList();
    List<Double> after = to.folds().stream().flatMap(List::stream).toList();
    return before.isEmpty() || before.size() != after.size()
        ? new double[] {to.accuracy() - from.accuracy()}
        : IntStream.range(0, after.size()).mapToDouble(r -> after.get(r) - before.get(r)).toArray();
  }
}
