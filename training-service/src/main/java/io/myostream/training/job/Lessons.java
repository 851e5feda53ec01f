package io.myostream.training.job;

import io.myostream.classifier.Task;
import io.myostream.learning.data.Background;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.TargetRecordings;
import io.myostream.learning.model.EventNetwork;
import io.myostream.learning.training.TrackingLag;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Span;
import io.myostream.recordings.Targets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A job's recordings, sorted for its task.
 *
 * @param recordings those that teach the model's outputs, or hold spans of background
 * @param background the other signal in which nothing is meant
 * @param figures what was measured on the way, such as a wearer's lag
 */
record Lessons(List<Recording> recordings, Background background, Map<String, Double> figures) {

  /**
   * Sorts them, or refuses if none teaches the task.
   *
   * @param tracked whether a recording's targets are what its wearer was shown, and so come early
   */
  static Lessons of(
      Task task, List<Recording> own, List<Recording> unmeant, Predicate<Recording> tracked) {
    if (task == Task.AXES) {
      return ofTargets(own, tracked);
    }
    // Recordings that were imported with no kind may hold brief gestures all the same.
    boolean anyBrief = own.stream().anyMatch(one -> one.info().kind() == RecordingKind.BRIEF);
    RecordingKind taught =
        task == Task.EVENTS && anyBrief ? RecordingKind.BRIEF : RecordingKind.HELD;
    if (taught == RecordingKind.HELD
        && anyBrief
        && own.stream().noneMatch(one -> JobInputs.teaches(one.info(), task))) {
      throw new IllegalArgumentException(
          "the recordings hold only brief gestures; choose the model "
              + EventNetwork.NAME
              + ", or record held ones");
    }
    List<Recording> recordings = new ArrayList<>();
    List<Recording> others = new ArrayList<>(unmeant);
    for (Recording one : own) {
      RecordingKind kind = one.info().kind();
      if (kind == taught) {
        recordings.add(one);
      } else if (JobInputs.isUnmeant(one.info(), task)) {
        others.add(one);
      }
    }
    Map<Boolean, List<Recording>> bySpans =
        others.stream()
            .collect(
                Collectors.partitioningBy(
                    one -> one.info().spans().stream().anyMatch(Span::isBackground)));
    return new Lessons(
        recordings,
        Background.labelledIn(bySpans.getOrDefault(true, List.of()))
            .plus(Background.of(bySpans.getOrDefault(false, List.of()))),
        Map.of());
  }

  private static Lessons ofTargets(List<Recording> own, Predicate<Recording> tracked) {
    List<Recording> shown =
        own.stream().filter(one -> one.targets().isPresent()).filter(tracked).toList();
    if (shown.isEmpty()) {
      return new Lessons(TargetRecordings.of(own), Background.NONE, Map.of());
    }
    TrackingLag lag = TrackingLag.estimate(shown);
    Map<String, Double> figures = new HashMap<>(Map.of("lagSeconds", lag.seconds()));
    lag.explained().forEach((axis, share) -> figures.put("followed:" + axis, share));
    return new Lessons(
        TargetRecordings.of(
            own.stream().map(one -> shown.contains(one) ? lag.allowFor(one) : one).toList()),
        Background.NONE,
        figures);
  }

  /** The fold that a job with this split trains and tests on. */
  Fold fold(String split) {
    return Split.parse(split).lastFold(recordings).with(background);
  }

  /** The recordings and the background together, the latter as spans that are labelled so. */
  List<Recording> withBackground() {
    return Stream.concat(
            recordings.stream(),
            background.training().stream()
                .map(
                    one ->
                        new Recording(
                            one.recording()
                                .info()
                                .withTargets(Targets.NONE)
                                .withSpans(List.of(one.span())),
                            one.recording().signal())))
        .toList();
  }
}
