package io.myostream.learning.report;

import static java.util.Objects.requireNonNull;

import io.myostream.learning.evaluation.EventEvaluation;
import io.myostream.learning.evaluation.EventResult;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.events.EventRun;
import io.myostream.learning.events.EventScores;
import io.myostream.learning.statistics.HourlyRate;
import io.myostream.learning.statistics.Share;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The scores of models of brief gestures, as tables and sentences, and as an HTML report. */
public final class EventReport {
  private static final String UNKNOWN = "-";

  /** A table of text. */
  public record Table(String title, List<String> header, List<List<String>> rows) {}

  private EventReport() {}

  /** The whole document. */
  public static String of(String dataset, EventEvaluation evaluation, List<String> warnings) {
    return Html.page(
        "Brief gestures on " + dataset,
        List.of(
            Html.of(
                "<p>Each subject is tested with a model of their own: %s. Each test session is"
                    + " played as one stream through the live decision code.</p>\n",
                evaluation.method()),
            EvaluationReport.warnings(evaluation.options(), warnings),
            markup(summary(evaluation), tables(evaluation))));
  }

  /** The whole document for one job's model of brief gestures. */
  public static String ofJob(String subject, TrainingOptions options, TrainedModel model) {
    EventResult result = model.events().orElseThrow();
    return Html.page(
        options.model() + " for " + subject,
        List.of(
            EvaluationReport.warnings(options, result.warnings()),
            result.scores().recall().total() == 0
                ? Html.of("<p>This job has no test scores.</p>\n")
                : markup(sentences(result.scores()), List.of(byGesture(result.scores()))),
            ModelSection.curves(List.of(Map.entry(subject, model.curve())))));
  }

  private static Html markup(List<String> sentences, List<Table> tables) {
    return Html.of(
        "<h2>Summary</h2>%s%s",
        sentences.stream().map(sentence -> Html.of("<p>%s</p>\n", sentence)).toList(),
        tables.stream()
            .map(
                table ->
                    Html.of(
                        "<h2>%s</h2>%s",
                        table.title(), Html.table(table.header(), table.rows().stream())))
            .toList());
  }

  /** The scores by gesture and by subject. */
  public static List<Table> tables(EventEvaluation evaluation) {
    List<Table> tables = new ArrayList<>();
    tables.add(byGesture(evaluation.events()));
    tables.add(bySubject("Events", evaluation, EventEvaluation.Subject::events));
    evaluation
        .wake()
        .ifPresent(
            wake ->
                tables.add(
                    bySubject("The wake gesture", evaluation, one -> requireNonNull(one.wake()))));
    return tables;
  }

  private static Table byGesture(EventScores scores) {
    return new Table(
        "Gestures",
        List.of("Gesture", "Recall", "Repetitions"),
        scores.recallByGesture().entrySet().stream()
            .map(
                one ->
                    List.of(
                        one.getKey(),
                        words(one.getValue()),
                        String.valueOf(one.getValue().total())))
            .toList());
  }

  private static Table bySubject(
      String title,
      EventEvaluation evaluation,
      Function<EventEvaluation.Subject, EventScores> part) {
    List<List<String>> rows = new ArrayList<>();
    for (EventEvaluation.Subject subject : evaluation.subjects()) {
      EventScores scores = part.apply(subject);
      rows.add(
          List.of(
              subject.subject(),
              words(scores.recall()),
              words(scores.wrong()),
              words(scores.falseEvents()),
              millis(scores.delayMs(0.5))));
    }
    return new Table(
        title, List.of("Subject", "Recall", "Wrong", "False an hour", "Median delay"), rows);
  }

  /** The figures of all subjects together, each with its 95 % interval. */
  public static List<String> summary(EventEvaluation evaluation) {
    return Stream.concat(Stream.of(evaluation.events()), evaluation.wake().stream())
        .flatMap(scores -> sentences(scores).stream())
        .toList();
  }

  private static List<String> sentences(EventScores scores) {
    boolean wakes = !scores.wakeGesture().isEmpty();
    String name = wakes ? "Wake (" + scores.wakeGesture() + "): " : "Events: ";
    List<String> sentences = new ArrayList<>();
    sentences.add(
        name
            + "recall "
            + words(scores.recall())
            + " of "
            + scores.recall().total()
            + " repetitions; "
            + words(scores.wrong())
            + (wakes ? " of the other gestures' set it off." : " gave a wrong event."));
    if (scores.falseEvents().hours() > 0) {
      sentences.add(
          name
              + words(scores.falseEvents())
              + " false an hour, in "
              + Html.fixed(60 * scores.falseEvents().hours(), 0)
              + " minutes of everyday activity.");
    }
    if (scores.timely().total() > 0) {
      sentences.add(
          name
              + words(scores.timely())
              + " came within "
              + millis(EventRun.MAX_DELAY_MS)
              + " of the gesture's end, with a median of "
              + millis(scores.delayMs(0.5))
              + ".");
    }
    return sentences;
  }

  private static String words(Share share) {
    return share.total() == 0
        ? UNKNOWN
        : Html.fixed(100 * share.fraction(), 1)
            + " %"
            + interval(100 * share.low(), 100 * share.high());
  }

  private static String words(HourlyRate rate) {
    return rate.hours() == 0
        ? UNKNOWN
        : Html.fixed(rate.perHour(), 1) + interval(rate.low(), rate.high());
  }

  private static String interval(double low, double high) {
    return " (" + Html.fixed(low, 1) + " to " + Html.fixed(high, 1) + ")";
  }

  private static String millis(double value) {
    return Double.isNaN(value) ? UNKNOWN : Html.fixed(value, 0) + " ms";
  }
}
