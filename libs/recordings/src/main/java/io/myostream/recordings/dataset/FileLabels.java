package io.myostream.recordings.dataset;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.Reading;
import io.myostream.signal.problem.Remedy;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Tidies the labels of one file before they become repetitions. */
final class FileLabels {
  private static final int MIN_SAMPLES = 5;

  /** No window is this short, so such a label could never be learned. */
  private static final double MIN_SECONDS = 0.04;

  private static final int MAX_STRAY_RUNS = 2;

  private FileLabels() {}

  /** A number other than 0, which is rest in every exercise. */
  static boolean isMovementNumber(String code) {
    return code.matches("[1-9]\\d*");
  }

  /** Gives each label one spelling, and joins the runs that only a spelling kept apart. */
  static List<LabelRun> unified(List<LabelRun> runs) {
    Map<String, String> byForm = new HashMap<>();
    Map<String, String> byText = new HashMap<>();
    List<LabelRun> joined = new ArrayList<>();
    String written = "";
    for (LabelRun run : runs) {
      String label =
          byText.computeIfAbsent(
              run.label(),
              text ->
                  byForm.computeIfAbsent(
                      Manifest.code(Normalizer.normalize(text, Normalizer.Form.NFKC)),
                      form -> Manifest.code(text)));
      // Two runs that are written alike were meant as two repetitions.
      append(joined, relabelled(run, label), run.label().equals(written) ? -1 : run.start());
      written = run.label();
    }
    return joined;
  }

  /** Adds a run, or lengthens the last if that is the same and ends at {@code joinAt}. */
  private static void append(List<LabelRun> runs, LabelRun run, long joinAt) {
    LabelRun last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (last != null
        && last.end() == joinAt
        && last.label().equals(run.label())
        && last.repetition() == run.repetition()
        && last.test() == run.test()) {
      runs.set(
          runs.size() - 1,
          new LabelRun(last.start(), run.end(), run.label(), run.repetition(), run.test()));
    } else {
      runs.add(run);
    }
  }

  private static LabelRun relabelled(LabelRun run, String label) {
    return new LabelRun(run.start(), run.end(), label, run.repetition(), run.test());
  }

  /** Movement 1 of exercise 2 becomes E2-1. */
  static List<LabelRun> ofExercise(List<LabelRun> runs, Manifest manifest, Reading reading) {
    String prefix = "E" + reading.exercise() + "-";
    reading.warn(
        "exercise "
            + reading.exercise()
            + " uses the same numbers as another for its own gestures, so its labels are read as "
            + prefix
            + "1, "
            + prefix
            + "2 and so on");
    return runs.stream()
        .map(
            run ->
                isMovementNumber(run.label()) && !manifest.unlabelled().contains(run.label())
                    ? relabelled(run, prefix + run.label())
                    : run)
        .toList();
  }

  /** Leaves out labels that can only be slips, and points out those that may be. */
  static List<LabelRun> withoutStrays(List<LabelRun> runs, Manifest manifest, Reading reading) {
    Map<String, String> gestures = new HashMap<>();
    Map<String, long[]> sizes = new LinkedHashMap<>();
    for (LabelRun run : runs) {
      String gesture =
          gestures.computeIfAbsent(run.label(), label -> manifest.gesture(label).orElse(""));
      long[] size = sizes.computeIfAbsent(gesture, key -> new long[2]);
      size[0] += run.end() - run.start();
      size[1]++;
    }
    sizes.remove("");
    long longest = sizes.values().stream().mapToLong(size -> size[0]).max().orElse(0);
    double fewest = Math.max(MIN_SAMPLES, MIN_SECONDS * reading.rateHz());
    List<String> strays = new ArrayList<>();
    Map<String, String> spellings = new HashMap<>();
    sizes.forEach(
        (gesture, size) -> {
          boolean few = size[0] < fewest && longest > MIN_SAMPLES * size[0];
          if (few && size[1] <= MAX_STRAY_RUNS) {
            strays.add(gesture);
            reading.warn(
                "the label '" + gesture + "' is on very few samples, and is passed over as a slip");
            return;
          }
          String other = spellings.putIfAbsent(gesture.toLowerCase(Locale.ROOT), gesture);
          if (other != null) {
            reading.warn(
                "the labels '"
                    + other
                    + "' and '"
                    + gesture
                    + "' count as two gestures; if they are one, give both the same name",
                Remedy.NAME_GESTURES);
          } else if (few) {
            reading.warn(
                "the label '"
                    + gesture
                    + "' is on very few samples; if it is a slip, mend it or list it as unlabelled",
                Remedy.MARK_UNLABELLED);
          }
        });
    List<LabelRun> kept = new ArrayList<>();
    long slipStart = -1;
    for (LabelRun run : runs) {
      if (strays.contains(gestures.get(run.label()))) {
        slipStart = run.start();
      } else {
        // A slip within a repetition must not make two of it, one to train on and one to test.
        append(kept, run, slipStart);
        slipStart = -1;
      }
    }
    return kept;
  }
}
