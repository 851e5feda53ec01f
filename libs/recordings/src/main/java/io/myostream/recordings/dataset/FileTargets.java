package io.myostream.recordings.dataset;

import io.myostream.recordings.Span;
import io.myostream.recordings.Targets;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.format.TargetTrack;
import io.myostream.signal.Signal;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Turns the targets that a reader collected into those of a recording.
 *
 * @param numbered the repetition that the file's name gives
 * @param reserved whether the manifest reserves a repetition of this file for testing
 */
record FileTargets(Path path, @Nullable String numbered, IntPredicate reserved) {
  /** Hands the aligned values over, and describes them. */
  Targets finish(
      SampleCollector samples, List<Span> labelled, Reading reading, Consumer<Signal> values) {
    List<TargetTrack> tracks = samples.targets();
    if (tracks.isEmpty()) {
      return Targets.NONE;
    }
    for (TargetTrack track : tracks) {
      if (track.isBlank()) {
        throw new IllegalArgumentException(
            path + ": the target '" + track.name() + "' holds no number; choose another");
      }
    }
    List<String> names = tracks.stream().map(TargetTrack::name).toList();
    Targets whole;
    try {
      whole =
          Targets.over(names, labelled.isEmpty() ? unlabelled(samples) : labelled, samples.count());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(path + ": " + e.getMessage(), e);
    }
    int length = Math.toIntExact(samples.count());
    values.accept(
        new Signal(
            tracks.stream().map(track -> track.aligned(length, reading)).toArray(float[][]::new)));
    return new Targets(names, whole.spans().stream().map(this::sided).toList());
  }

  private Span sided(Span span) {
    boolean test = span.test() || reserved.test(span.repetition());
    return new Span(span.start(), span.end(), span.gesture(), span.repetition(), test);
  }

  /** The repetitions that the file's name, or its repetition and split columns, tell of. */
  private List<Span> unlabelled(SampleCollector samples) {
    List<LabelRun> runs = samples.labels();
    if (runs.stream().allMatch(run -> run.repetition() == LabelRun.UNNUMBERED && !run.test())) {
      return numbered == null
          ? List.of()
          : List.of(
              new Span(0, samples.count(), Targets.MOVEMENT, Integer.parseInt(numbered), false));
    }
    Span[] spans = new Span[runs.size()];
    for (int i = 0; i < spans.length; i++) {
      LabelRun run = runs.get(i);
      int inFile = run.repetition() == LabelRun.UNNUMBERED ? i + 1 : run.repetition();
      int repetition = numbered == null ? inFile : Integer.parseInt(numbered);
      spans[i] = new Span(run.start(), run.end(), Targets.MOVEMENT, repetition, run.test());
    }
    return List.of(spans);
  }
}
