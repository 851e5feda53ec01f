package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Accuracy when noise is added to the test recordings, before the model's own filters. */
public final class NoiseTest {
  /** The signal-to-noise ratios of a report, in decibels. */
  public static final List<Double> DEFAULT_RATIOS = List.of(30.0, 20.0, 10.0, 5.0, 0.0);

  /**
   * The former name of {@link #DEFAULT_RATIOS}.
   *
   * @deprecated use that
   */
  @Deprecated public static final List<Double> USUAL_RATIOS = DEFAULT_RATIOS;

  private static final double DEFAULT_MAINS_HZ = 50;

  /** What is added. */
  public enum Kind {
    WHITE,
    MAINS
  }

  /** The accuracy under one noise. */
  public record Point(Kind noise, double snrDb, double accuracy) {}

  private NoiseTest() {}

  /**
   * Tests a model at each ratio. The signal's power is the mean over all filtered test windows, so
   * that, as with a real source, rest gets the same noise as a fist.
   */
  static List<Point> run(
      Classifier classifier,
      Fold fold,
      List<Double> ratiosDb,
      WindowCache cache,
      Progress progress) {
    if (ratiosDb.isEmpty()) {
      return List.of();
    }
    Recipe recipe = classifier.recipe();
    List<String> gestures = classifier.card().gestures();
    double power =
        Examples.of(fold.test(), recipe, gestures, cache).stream()
            .mapToDouble(example -> Math.pow(example.window().level(), 2))
            .average()
            .orElseThrow();
    List<Point> points = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      for (double ratio : ratiosDb) {
        progress.update(
            (double) points.size() / Kind.values().length / ratiosDb.size(), "adding noise");
        double rms = Math.sqrt(power / Math.pow(10, ratio / 10));
        Random random = new Random(0);
        Map<Recording, Recording> noisy = new HashMap<>();
        List<Repetition> test =
            fold.test().stream()
                .map(
                    clean ->
                        new Repetition(
                            noisy.computeIfAbsent(
                                clean.recording(), r -> add(r, kind, rms, random)),
                            clean.span()))
                .toList();
        Examples examples =
            Examples.of(test, recipe, gestures, new WindowCache()).filter(fold::testsOn);
        points.add(new Point(kind, ratio, Scores.accuracy(Prediction.of(classifier, examples))));
      }
    }
    return points;
  }

  static Recording add(Recording clean, Kind kind, double rms, Random random) {
    RecordingInfo info = clean.info();
    Signal signal = clean.signal().slice(0, clean.signal().length());
    double step =
        2
            * Math.PI
            * (info.mainsHz() > 0 ? info.mainsHz() : DEFAULT_MAINS_HZ)
            / info.sampleRateHz();
    for (int c = 0; c < signal.channels(); c++) {
      float[] x = signal.channel(c);
      double phase = 2 * Math.PI * random.nextDouble();
      for (int i = 0; i < x.length; i++) {
        x[i] +=
            (float)
                (rms
                    * (kind == Kind.WHITE
                        ? random.nextGaussian()
                        : Math.sqrt(2) * Math.sin(phase + step * i)));
      }
    }
    return new Recording(info, signal);
  }

  /** The mean of several runs of the same test, point by point. */
  public static List<Point> mean(List<List<Point>> runs) {
    List<Point> first = runs.get(0);
    return IntStream.range(0, first.size())
        .mapToObj(
            i ->
                new Point(
                    first.get(i).noise(),
                    first.get(i).snrDb(),
                    runs.stream()
                        .mapToDouble(run -> run.get(i).accuracy())
                        .average()
                        .orElseThrow()))
        .toList();
  }
}
