package io.myostream.learning.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.evaluation.Scores;
import io.myostream.learning.evaluation.SubjectResult;
import io.myostream.learning.model.Models;
import io.myostream.learning.training.Epoch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The part of a report that is about one model: where it errs, and how it learned. */
final class ModelSection {
  private ModelSection() {}

  static Html of(Evaluation evaluation) {
    ModelCard card = evaluation.card();
    List<String> gestures =
        evaluation.subjects().stream()
            .flatMap(s -> s.scores().gestures().stream())
            .map(Scores.PerGesture::gesture)
            .distinct()
            .toList();
    int[][] confusion = pooled(evaluation, gestures);
    return Html.of(
        "<h2>%s</h2><p class=note>%s. Seed %s; %s.</p>\n%s%s%s",
        card.model(),
        Models.named(card.model()).summary().substring(0, 1).toUpperCase(Locale.ROOT)
            + Models.named(card.model()).summary().substring(1),
        card.seed(),
        card.settings().entrySet().stream().map(Object::toString).collect(joining(", ")),
        errors(gestures, confusion),
        members(evaluation),
        curves(
            evaluation.subjects().stream()
                .map(s -> Map.entry(s.subject(), s.model().curve()))
                .toList()));
  }

  /** The confusion matrix, beside the figures of each gesture. */
  static Html errors(List<String> gestures, int[][] confusion) {
    return Html.of(
        "<div class=side-by-side><div><h3>Confusion, in per cent of each true"
            + " gesture</h3>%s</div><div><h3>By gesture</h3>%s</div></div>\n",
        confusion(gestures, confusion),
        Html.table(
            List.of("Gesture", "Precision", "Recall", "Specificity", "F1"),
            Scores.perGesture(gestures, confusion).stream()
                .filter(g -> g.windows() > 0)
                .map(
                    g ->
                        List.of(
                            g.gesture(),
                            Html.fixed(g.precision(), 3),
                            Html.fixed(g.recall(), 3),
                            Html.fixed(g.specificity(), 3),
                            Html.fixed(g.f1(), 3)))));
  }

  private static int[][] pooled(Evaluation evaluation, List<String> gestures) {
    int[][] sum = new int[gestures.size()][gestures.size()];
    for (SubjectResult subject : evaluation.subjects()) {
      int[] place =
          subject.scores().gestures().stream()
              .mapToInt(g -> gestures.indexOf(g.gesture()))
              .toArray();
      for (int row = 0; row < place.length; row++) {
        for (int column = 0; column < place.length; column++) {
          sum[place[row]][place[column]] += subject.scores().confusion().get(row).get(column);
        }
      }
    }
    return sum;
  }

  private static Html confusion(List<String> gestures, int[][] counts) {
    return Html.table(
        Stream.concat(
                Stream.of("True ↓, predicted →"),
                gestures.stream()
                    .map(name -> Html.of("<th class=turned><span>%s</span></th>", name)))
            .toList(),
        IntStream.range(0, gestures.size())
            .mapToObj(
                row -> {
                  int total = Math.max(1, Arrays.stream(counts[row]).sum());
                  return Stream.concat(
                          Stream.of(gestures.get(row)),
                          IntStream.range(0, gestures.size())
                              .mapToObj(column -> cell(counts[row][column], total, row == column)))
                      .toList();
                }));
  }

  /** Errors are shaded by their square root, so that a few per cent show. */
  private static Html cell(int count, int total, boolean right) {
    double share = (double) count / total;
    double shade = right ? share : Math.sqrt(share);
    return Html.of(
        "<td class=share title='%s windows' style='background:rgba(%s,%s)'>%s</td>",
        count,
        right ? "0,94,150" : "213,94,0",
        Html.fixed(Html.MAX_SHADE * shade, 2),
        count == 0 ? "" : share < 0.005 ? "·" : Html.fixed(100 * share, 0));
  }

  private static Html members(Evaluation evaluation) {
    Map<String, Double> members = evaluation.memberAccuracies();
    return members.isEmpty()
        ? Html.of("")
        : Html.of(
            "<h3>Members alone</h3>%s",
            Html.table(
                List.of("Member", "Accuracy"),
                members.entrySet().stream()
                    .map(m -> List.of(m.getKey(), EvaluationReport.percent(m.getValue())))));
  }

  /** The learning curves of each subject. */
  static Html curves(List<Map.Entry<String, List<Epoch>>> subjects) {
    List<String> networks =
        subjects.stream()
            .flatMap(s -> s.getValue().stream())
            .map(Epoch::network)
            .distinct()
            .toList();
    if (networks.isEmpty()) {
      return Html.of(
          "<p class=note>It is not trained in epochs, so it has no learning curve.</p>\n");
    }
    List<Html> charts = new ArrayList<>();
    for (String network : networks) {
      String of = networks.size() > 1 ? " of " + network : "";
      Chart loss = new Chart("Loss" + of, "Epoch");
      Chart accuracy = new Chart("Validation accuracy" + of + ", %", "Epoch");
      boolean validated = false;
      for (Map.Entry<String, List<Epoch>> subject : subjects) {
        List<Epoch> epochs =
            subject.getValue().stream().filter(epoch -> epoch.network().equals(network)).toList();
        double[] numbers = epochs.stream().mapToDouble(Epoch::number).toArray();
        loss.add(
            subject.getKey(),
            Chart.Style.DASHED,
            numbers,
            epochs.stream().mapToDouble(Epoch::trainingLoss).toArray());
        if (epochs.get(0).validationLoss() != null) {
          validated = true;
          loss.add(
              subject.getKey(),
              Chart.Style.LINE,
              numbers,
              epochs.stream()
                  .mapToDouble(epoch -> requireNonNull(epoch.validationLoss()))
                  .toArray());
          accuracy.add(
              subject.getKey(),
              Chart.Style.LINE,
              numbers,
              epochs.stream()
                  .mapToDouble(epoch -> 100 * requireNonNull(epoch.validationAccuracy()))
                  .toArray());
        }
      }
      charts.addAll(validated ? List.of(loss.svg(), accuracy.svg()) : List.of(loss.svg()));
    }
    return Html.of(
        "<h3>Learning curves</h3><div class=side-by-side>%s</div><p class=note>Dashed: training"
            + " windows. Solid: held-out training repetitions, whose lowest loss picks the epoch"
            + " that is kept.</p>\n",
        charts);
  }
}
