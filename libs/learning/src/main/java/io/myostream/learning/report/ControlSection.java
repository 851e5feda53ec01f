package io.myostream.learning.report;

import io.myostream.learning.evaluation.ControlRun;
import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.statistics.HourlyRate;
import java.util.ArrayList;
import java.util.List;

/** The part of a report that shows how the setting rejection trades false moves for missed ones. */
final class ControlSection {
  private ControlSection() {}

  /** For evaluations whose control test has a curve. */
  static Html of(List<Evaluation> evaluations) {
    boolean background = !evaluations.get(0).control().background().isEmpty();
    String across = "False activations an hour, " + (background ? "on the background" : "at rest");
    Chart held = new Chart("Held, %", "Rejection");
    Chart rates = new Chart(across, "Rejection");
    Chart trade = new Chart("Missed movements, %", across);
    List<List<?>> rows = new ArrayList<>();
    for (Evaluation evaluation : evaluations) {
      String name = evaluation.card().model();
      List<ControlRun.Point> curve = evaluation.control().curve();
      double[] settings = curve.stream().mapToDouble(ControlRun.Point::rejection).toArray();
      double[] perHour =
          curve.stream().mapToDouble(point -> point.falseActivations().perHour()).toArray();
      rates.add(name, Chart.Style.DOTTED_LINE, settings, perHour);
      if (curve.get(0).decided().dueWindows() > 0) {
        held.add(
            name,
            Chart.Style.DOTTED_LINE,
            settings,
            curve.stream().mapToDouble(point -> 100 * point.decided().heldFraction()).toArray());
      }
      trade.add(
          name,
          Chart.Style.DOTTED_LINE,
          perHour,
          curve.stream().mapToDouble(point -> 100 * point.decided().missedFraction()).toArray());
      curve.forEach(point -> rows.add(row(name, point)));
    }
    return Html.of(
        "<h2>False moves against missed ones</h2><div class=side-by-side>%s</div>%s<p"
            + " class=note>Each point is one value of the control setting rejection. A false"
            + " activation is a change to a movement %s. Held is the share of a movement's windows,"
            + " from 0.5 s into it, that were decided rightly. A movement is missed if it never"
            + " came. In brackets, the 95 % interval of a Poisson count; other people and other"
            + " activity vary more.</p>\n",
        evaluations.get(0).control().decided().dueWindows() > 0
            ? List.of(trade.svg(), rates.svg(), held.svg())
            : List.of(trade.svg(), rates.svg()),
        Html.table(
            List.of(
                "Model",
                "Rejection",
                "False activations an hour",
                "Held",
                "Missed",
                "Median onset"),
            rows.stream()),
        background
            ? "during the background's test side. Other people's activity flatters it, since theirs"
                + " is less like the wearer's gestures"
            : "over 1 s into a period of rest. Everyday activity gives far more");
  }

  private static List<String> row(String model, ControlRun.Point point) {
    HourlyRate rate = point.falseActivations();
    double held = point.decided().heldFraction();
    Double onset = point.decided().medianOnsetMs();
    return List.of(
        model,
        Html.fixed(point.rejection(), 2),
        Html.fixed(rate.perHour(), 0)
            + " ("
            + Html.fixed(rate.low(), 0)
            + "–"
            + Html.fixed(rate.high(), 0)
            + ")",
        Double.isNaN(held) ? "–" : EvaluationReport.percent(held),
        EvaluationReport.percent(point.decided().missedFraction()),
        onset == null ? "–" : Html.fixed(onset, 0) + " ms");
  }
}
