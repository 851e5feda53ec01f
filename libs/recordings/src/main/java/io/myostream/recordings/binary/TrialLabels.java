package io.myostream.recordings.binary;

import io.myostream.signal.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the labels of trials that are each a variable: in a field beside each, or in one list. */
final class TrialLabels {
  private TrialLabels() {}

  /** For each trial, the label of each of its samples; empty if the file has no such labels. */
  static List<LongFunction<String>> of(
      Variables file, List<String> trials, @Nullable String wanted) {
    String pattern =
        wanted == null
            ? "restimulus|" + SignalChoice.LABEL_NAMES
            : Pattern.quote(Variables.ownName(wanted));
    List<Optional<String>> own =
        trials.stream().map(trial -> beside(file, trial, pattern)).toList();
    if (own.stream().allMatch(Optional::isPresent)
        && own.stream().distinct().count() == trials.size()) {
      return own.stream().map(name -> values(file, name.orElseThrow())).toList();
    }
    return file.find(pattern, trials.get(0), list -> list.size() == trials.size())
        .or(() -> file.findTexts(pattern, trials.get(0), count -> count == trials.size()))
        .map(name -> values(file, name))
        .map(
            list ->
                IntStream.range(0, trials.size())
                    .<LongFunction<String>>mapToObj(t -> sample -> list.apply(t))
                    .toList())
        .orElse(List.of());
  }

  private static Optional<String> beside(Variables file, String trial, String pattern) {
    long length = file.get(trial).length();
    return file.find(pattern, trial, list -> list.size() == 1 || list.size() == length)
        .or(() -> file.findTexts(pattern, trial, count -> count == 1));
  }

  /**
   * A variable's values as labels. One value serves every index, and past the end there is none.
   */
  static LongFunction<String> values(Variables file, String name) {
    List<String> texts = file.texts(name);
    if (!texts.isEmpty()) {
      return i -> texts.size() == 1 ? texts.get(0) : i < texts.size() ? texts.get((int) i) : "";
    }
    NumericArray numbers = file.get(name);
    return new LongFunction<>() {
      private double last = Double.NaN;
      private String text = "";

      @Override
      public String apply(long index) {
        double value =
            numbers.size() == 1
                ? numbers.get(0)
                : index < numbers.size() ? numbers.get(index) : Double.NaN;
        text = value == last ? text : Double.isFinite(value) ? Numbers.plain(value) : "";
        last = value;
        return text;
      }
    };
  }
}
