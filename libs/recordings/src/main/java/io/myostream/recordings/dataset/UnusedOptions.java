package io.myostream.recordings.dataset;

import io.myostream.recordings.Manifest;
import io.myostream.signal.problem.InputWarning;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Points out the labels and repetitions that an option names, and that no file has. */
final class UnusedOptions {
  private UnusedOptions() {}

  /** Nothing until every file has been read. */
  static List<InputWarning> of(List<RecordingFile> files, Set<String> optionKeys) {
    Set<String> labels = new HashSet<>();
    Set<Integer> repetitions = new HashSet<>();
    for (RecordingFile file : files) {
      RecordingFile.Seen seen = file.seen();
      if (seen == null) {
        return List.of();
      }
      labels.addAll(seen.labels());
      repetitions.addAll(seen.repetitions());
    }
    Manifest manifest = files.get(0).manifest();
    List<InputWarning> warnings = new ArrayList<>();
    if (optionKeys.contains("gestures")) {
      check(manifest.gestures().keySet(), labels, "label", "naming it", warnings);
    }
    if (optionKeys.contains("unlabelled")) {
      check(manifest.unlabelled(), labels, "label", "listing it as unlabelled", warnings);
    }
    if (optionKeys.contains("test")) {
      check(manifest.test().repetitions(), repetitions, "repetition", "reserving it", warnings);
    }
    return warnings;
  }

  private static <T> void check(
      Collection<T> stated, Set<T> present, String what, String act, List<InputWarning> warnings) {
    stated.stream()
        .filter(one -> !present.contains(one))
        .map(one -> "no recording has the " + what + " '" + one + "', so " + act + " has no effect")
        .forEach(text -> warnings.add(new InputWarning(text, null)));
  }
}
