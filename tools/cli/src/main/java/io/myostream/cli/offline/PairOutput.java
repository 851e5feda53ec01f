package io.myostream.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.data.Pairs;
import io.myostream.learning.evaluation.Scores;
import io.myostream.learning.evaluation.SubjectResult;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The accuracy on pairs such as {@code a+b}, and on single movements. Empty with no pair tested.
 */
final class PairOutput {
  private PairOutput() {}

  static ObjectNode json(List<SubjectResult> subjects) {
    ObjectNode figures = Output.object();
    accuracy(subjects, true)
        .ifPresent(
            pairs -> {
              figures.put("pairAccuracy", pairs);
              accuracy(subjects, false)
                  .ifPresent(singles -> figures.put("singleAccuracy", singles));
            });
    return figures;
  }

  static void print(List<SubjectResult> subjects, Output output) {
    accuracy(subjects, true)
        .ifPresent(
            pairs -> {
              output.line("  pairs: " + Text.percent(pairs));
              accuracy(subjects, false)
                  .ifPresent(
                      singles -> output.line("  single movements: " + Text.percent(singles)));
            });
  }

  /** The mean over those subjects who have such windows. */
  private static OptionalDouble accuracy(List<SubjectResult> subjects, boolean ofPairs) {
    return subjects.stream()
        .mapToDouble(
            subject -> {
              List<Scores.PerGesture> own =
                  subject.scores().gestures().stream()
                      .filter(one -> Pairs.isPair(one.gesture()) == ofPairs)
                      .toList();
              return own.stream().mapToDouble(one -> one.recall() * one.windows()).sum()
                  / own.stream().mapToInt(Scores.PerGesture::windows).sum();
            })
        .filter(Double::isFinite)
        .average();
  }
}
