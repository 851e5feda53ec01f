package io.myostream.learning.report;

import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.evaluation.NoiseTest;
import io.myostream.learning.evaluation.Scores;
import io.myostream.learning.evaluation.SubjectResult;
import io.myostream.learning.evaluation.TrainingOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The HTML report of one or more models on one dataset. */
public final class EvaluationReport {
  private EvaluationReport() {}

  /** The whole document. All evaluations are of the same subjects, windows and split. */
  public static String of(String dataset, List<Evaluation> evaluations, List<String> warnings) {
    Evaluation first = evaluations.get(0);
    List<Html> body = new ArrayList<>();
    body.add(
        Html.of(
            "<p>%s, each tested with a model of their own: %s. Accuracy is per window, with no"
                + " smoothing, and comes from the exported ONNX file.</p>\n",
            first.subjects().size() == 1 ? "One subject" : first.subjects().size() + " subjects",
            first.method()));
    body.add(warnings(first.options(), warnings));
    body.add(summary(evaluations));
    body.add(subjects(evaluations));
    if (!first.control().curve().isEmpty()) {
      body.add(ControlSection.of(evaluations));
    }
    if (!first.noise().isEmpty()) {
      body.add(noise(evaluations));
    }
    evaluations.forEach(evaluation -> body.add(ModelSection.of(evaluation)));
    return Html.page("Gesture recognition on " + dataset, body);
  }

  static Html warnings(TrainingOptions options, List<String> warnings) {
    return Html.of(
        "%s",
        Stream.concat(
                options.leaks() ? Stream.of(Evaluation.LEAK_WARNING) : Stream.empty(),
                warnings.stream())
            .map(warning -> Html.of("<p class=warning>%s</p>\n", warning))
            .toList());
  }

  static String percent(double fraction) {
    return Html.fixed(100 * fraction, 1) + " %";
  }

  private static Html summary(List<Evaluation> evaluations) {
    double best = evaluations.stream().mapToDouble(Evaluation::meanAccuracy).max().orElseThrow();
    return Html.of(
        "<h2>Summary</h2>%s<p class=note>Means over subjects. Active error is the share of windows"
            + " taken for a movement that were wrong. Instability is the changes of prediction"
            + " within a repetition, per window. Times are for one core; that per window includes"
            + " its features.</p>\n",
        Html.table(
            List.of(
                "Model",
                "Accuracy",
                "Error rate",
                "Macro F1",
                "Active error",
                "Instability",
                "Parameters",
                "File",
                "Training",
                "Per window"),
            evaluations.stream()
                .map(
                    e ->
                        List.of(
                            e.card().model(),
                            Html.of(
                                "<td class='%s'>%s</td>",
                                e.meanAccuracy() == best ? "best" : "", percent(e.meanAccuracy())),
                            percent(1 - e.meanAccuracy()),
                            Html.fixed(e.mean(s -> s.scores().macroF1()), 3),
                            percent(e.mean(s -> s.scores().activeError())),
                            percent(e.mean(s -> s.scores().instability())),
                            String.format(
                                Locale.ROOT,
                                "%,.0f",
                                e.mean(s -> (double) s.model().card().parameters())),
                            Html.fixed(e.mean(s -> s.model().onnx().length) / 1000, 0) + " kB",
                            Html.fixed(e.mean(SubjectResult::trainingSeconds), 1) + " s",
                            Html.fixed(e.mean(SubjectResult::microsPerWindow), 0) + " µs"))));
  }

  private static Html subjects(List<Evaluation> evaluations) {
    List<SubjectResult> subjects = evaluations.get(0).subjects();
    return Html.of(
        "<h2>Accuracy by subject</h2>%s<p class=note>In brackets, the 95 % interval from resampling"
            + " whole test repetitions. Where two intervals overlap widely, the test data may be"
            + " too little to tell the models apart.</p>\n",
        Html.table(
            Stream.concat(
                    Stream.of("Subject", "Repetitions", "Windows"),
                    evaluations.stream().map(e -> e.card().model()))
                .toList(),
            IntStream.range(0, subjects.size())
                .mapToObj(
                    i -> {
                      List<Scores> scores =
                          evaluations.stream().map(e -> e.subjects().get(i).scores()).toList();
                      double best =
                          scores.stream().mapToDouble(Scores::accuracy).max().orElseThrow();
                      List<Object> row =
                          new ArrayList<>(
                              List.of(
                                  subjects.get(i).subject(),
                                  scores.get(0).repetitions(),
                                  scores.get(0).windows()));
                      scores.forEach(
                          s ->
                              row.add(
                                  Html.of(
                                      "<td><span class='%s'>%s</span> <span"
                                          + " class=note>(%s–%s)</span></td>",
                                      scores.size() > 1 && s.accuracy() == best ? "best" : "",
                                      percent(s.accuracy()),
                                      Html.fixed(100 * s.accuracyLow(), 1),
                                      Html.fixed(100 * s.accuracyHigh(), 1))));
                      return row;
                    })));
  }

  private static Html noise(List<Evaluation> evaluations) {
    List<Html> charts = new ArrayList<>();
    for (NoiseTest.Kind kind : NoiseTest.Kind.values()) {
      Chart chart =
          new Chart(
              "Accuracy with "
                  + (kind == NoiseTest.Kind.WHITE ? "white noise" : "mains hum")
                  + ", %",
              "Signal-to-noise ratio, dB");
      for (Evaluation evaluation : evaluations) {
        List<NoiseTest.Point> points =
            evaluation.noise().stream().filter(point -> point.noise() == kind).toList();
        chart.add(
            evaluation.card().model(),
            Chart.Style.DOTTED_LINE,
            points.stream().mapToDouble(NoiseTest.Point::snrDb).toArray(),
            points.stream().mapToDouble(point -> 100 * point.accuracy()).toArray());
      }
      charts.add(chart.svg());
    }
    return Html.of(
        "<h2>Accuracy against noise</h2><div class=side-by-side>%s</div><p class=note>Noise is"
            + " added to the test recordings alone, before the model's filters. The ratio is to the"
            + " mean power of all test windows, so weak gestures and rest suffer first.</p>\n",
        charts);
  }
}
