package io.myostream.learning.data;

import io.myostream.recordings.Dataset;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingSource;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.util.List;

/**
 * Recordings as a model of axes learns from them. The spans of their targets take the place of
 * their labels, so that every split works on them as it does on gestures.
 */
public final class TargetRecordings {
  private TargetRecordings() {}

  /** Those of the recordings that have targets. Refuses if none has. */
  public static List<Recording> of(List<Recording> recordings) {
    List<Recording> found =
        recordings.stream()
            .filter(recording -> recording.targets().isPresent())
            .map(TargetRecordings::bySpansOfTargets)
            .toList();
    if (found.isEmpty()) {
      throw noTargets();
    }
    return found;
  }

  /** The same for each subject of a dataset. */
  public static Dataset of(Dataset dataset) {
    return new Dataset() {
      @Override
      public String name() {
        return dataset.name();
      }

      @Override
      public List<String> subjects() {
        return dataset.subjects();
      }

      @Override
      public List<String> testSubjects() {
        return dataset.testSubjects();
      }

      @Override
      public List<? extends RecordingSource> sources(String subject) {
        return of(dataset.load(subject));
      }
    };
  }

  static InvalidInputException noTargets() {
    return new InvalidInputException(
        "a model of axes learns from continuous targets, and the recordings have none; name the"
            + " targets, or calibrate by tracking",
        Remedy.NAME_TARGETS);
  }

  private static Recording bySpansOfTargets(Recording recording) {
    RecordingInfo info = recording.info();
    return new Recording(
        info.withSpans(info.targets().spans()),
        recording.signal(),
        recording.targets().orElseThrow());
  }
}
