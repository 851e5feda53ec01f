package io.myostream.recordings;

import io.myostream.signal.problem.InputWarning;
import java.util.List;
import java.util.function.Function;

/** The recordings of one or more subjects. */
public interface Dataset {
  /** What to call it in output. */
  String name();

  /** Its subjects, in natural order. */
  List<String> subjects();

  /** The subjects that it reserves for testing; empty if it does not split by subject. */
  default List<String> testSubjects() {
    return List.of();
  }

  /** What a user should know about how the recordings read so far were understood. */
  default List<String> warnings() {
    return List.of();
  }

  /** The same in a front end's own wording. */
  default List<String> warnings(Function<InputWarning, String> wording) {
    return warnings().stream().map(text -> wording.apply(new InputWarning(text, null))).toList();
  }

  /** One subject's recordings. */
  List<? extends RecordingSource> sources(String subject);

  /** Reads one subject's recordings into memory. */
  default List<Recording> load(String subject) {
    return sources(subject).stream().map(RecordingSource::load).toList();
  }

  /** The subjects that a user asked for, or all if they named none. Refuses an unknown one. */
  default List<String> select(List<String> wanted) {
    for (String subject : wanted) {
      if (!subjects().contains(subject)) {
        throw new IllegalArgumentException(
            name() + " has no subject '" + subject + "'; it has " + String.join(", ", subjects()));
      }
    }
    return wanted.isEmpty() ? subjects() : wanted.stream().distinct().toList();
  }
}
