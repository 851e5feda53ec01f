package io.myostream.learning.evaluation;

import io.myostream.classifier.Decision;
import io.myostream.learning.data.Example;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.signal.recipe.Representation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How hard a wearer made each gesture in training, as window levels.
 *
 * @param full the level that counts as intensity 1
 * @param min the level under which the arm counts as relaxed; empty if rest is one of the gestures
 */
record EffortLevels(List<Float> full, List<Float> min) {
  private static final double FULL_QUANTILE = 0.95;

  /** A gesture's low level is the one that this share of its windows stay under. */
  private static final double LOW_QUANTILE = 0.1;

  /** A shorter gap between labels is a transition, and no pause. */
  private static final double MIN_PAUSE_SECONDS = 1;

  /** With pauses, the minimum lies this far along the way from rest to the gesture's low level. */
  private static final double SHARE_OF_GAP = 0.7;

  /** It is at most this multiple of rest, so that a strong gesture can be made gently. */
  private static final double MAX_REST_MULTIPLE = 3;

  /** Pauses under this share of the weakest low level are padding, or a device that was off. */
  private static final double MIN_REST_SHARE = 0.03;

  /** Without pauses, the minimum is this share of the gesture's low level. */
  private static final double SHARE_OF_LOW = 0.8;

  /** That low level counts as at most this multiple of the weakest gesture's. */
  private static final double MAX_WEAKEST_MULTIPLE = 2;

  /** Learns from the training windows, and from the pauses that follow their repetitions. */
  static EffortLevels fit(Examples training, WindowCache cache) {
    List<double[]> byGesture =
        IntStream.range(0, training.gestures().size())
            .mapToObj(
                g -> sortedLevels(training.stream().filter(example -> example.gesture() == g)))
            .toList();
    List<Float> full =
        byGesture.stream().map(levels -> (float) quantile(levels, FULL_QUANTILE)).toList();
    if (training.gestures().stream().anyMatch(Decision::isRest)) {
      return new EffortLevels(full, List.of());
    }
    double[] lows =
        byGesture.stream().mapToDouble(levels -> quantile(levels, LOW_QUANTILE)).toArray();
    double weakest = Arrays.stream(lows).min().orElseThrow();
    double quietest =
        byGesture.stream().mapToDouble(levels -> quantile(levels, 0.5)).min().orElseThrow();
    // Unlabelled signal that is as strong as a gesture is not rest.
    OptionalDouble rest =
        pauseLevel(training, cache).stream()
            .filter(level -> level > MIN_REST_SHARE * weakest && level < quietest)
            .findFirst();
    return new EffortLevels(
        full,
        Arrays.stream(lows)
            .map(
                low ->
                    rest.isPresent()
                        ? aboveRest(low, rest.getAsDouble())
                        : SHARE_OF_LOW * Math.min(low, MAX_WEAKEST_MULTIPLE * weakest))
            .mapToObj(level -> (float) level)
            .toList());
  }

  private static double aboveRest(double low, double rest) {
    return Math.min(rest + SHARE_OF_GAP * Math.max(0, low - rest), MAX_REST_MULTIPLE * rest);
  }

  /** The median level in the pauses; empty if there are none. */
  private static OptionalDouble pauseLevel(Examples training, WindowCache cache) {
    List<Repetition> pauses =
        training.stream()
            .map(Example::repetition)
            .distinct()
            .flatMap(one -> pauseAfter(one).stream())
            .toList();
    double[] levels =
        sortedLevels(
            Examples.of(
                pauses, training.recipe().with(new Representation.Samples()), List.of(), cache)
                .stream());
    return levels.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(quantile(levels, 0.5));
  }

  /** The middle half of the gap up to the next label, since a contraction outlasts its label. */
  private static Optional<Repetition> pauseAfter(Repetition repetition) {
    RecordingInfo info = repetition.recording().info();
    long start = repetition.span().end();
    long end =
        info.spans().stream()
            .mapToLong(Span::start)
            .filter(next -> next >= start)
            .findFirst()
            .orElse(info.samples());
    if (end == start || (double) (end - start) < MIN_PAUSE_SECONDS * info.sampleRateHz()) {
      return Optional.empty();
    }
    long margin = (end - start) / 4;
    return Optional.of(
        new Repetition(
            repetition.recording(),
            new Span(start + margin, end - margin, Decision.REST, 0, false)));
  }

  private static double[] sortedLevels(Stream<Example> examples) {
    return examples.mapToDouble(example -> example.window().level()).sorted().toArray();
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) (share * (sorted.length - 1))];
  }
}
