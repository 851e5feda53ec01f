package io.myostream.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.statistics.Arms;
import io.myostream.learning.statistics.Estimate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code evaluate} says across seeds and models: means over both, and paired tests. */
final class SeedsOutput {
  /** For each model, an evaluation for each seed. */
  private final List<List<Evaluation>> runs;

  private final Arms arms = new Arms();

  private record Pair(int one, int other) {}

  SeedsOutput(List<List<Evaluation>> runs) {
    this.runs = runs;
    for (int model = 0; model < runs.size(); model++) {
      for (Evaluation run : runs.get(model)) {
        arms.add(String.valueOf(model), run.accuracies());
      }
    }
  }

  /** Makes the accuracies of the first seed's document means over the seeds, and adds the tests. */
  ObjectNode addTo(ObjectNode first) {
    ObjectNode document = Output.tree(first);
    average(document, 0);
    for (int model = 0; model < document.path("models").size(); model++) {
      average((ObjectNode) document.path("models").get(model), model);
    }
    return document.putPOJO(
        "comparisons",
        pairs()
            .map(
                pair ->
                    Output.object()
                        .put("model", name(pair.one()))
                        .put("against", name(pair.other()))
                        .putPOJO("gain", gain(pair)))
            .toList());
  }

  private void average(ObjectNode result, int model) {
    Estimate mean = arms.of(String.valueOf(model));
    result.put("meanAccuracyLow", mean.low()).put("meanAccuracyHigh", mean.high());
    if (runs.get(model).size() > 1) {
      result
          .put("meanAccuracy", mean.mean())
          .putPOJO(
              "seeds",
              runs.get(model).stream()
                  .map(
                      run ->
                          Output.object()
                              .put("seed", run.options().seed())
                              .put("meanAccuracy", run.meanAccuracy())
                              .putPOJO("accuracies", run.accuracies()))
                  .toList());
      Map<String, Double> own = arms.bySubject(String.valueOf(model));
      result
          .path("subjects")
          .forEach(
              subject -> {
                double accuracy = own.getOrDefault(subject.path("subject").asText(), 0.0);
                ((ObjectNode) subject).put("accuracy", accuracy).put("errorRate", 1 - accuracy);
              });
    }
  }

  void print(Output output) {
    if (runs.get(0).size() > 1) {
      output.line("");
      output.line(
          "The tables above are of the first seed. Over "
              + runs.get(0).size()
              + " seeds, with 95 % intervals over the subjects:");
      output.table(
          "MODEL,ACCURACY,EACH SEED",
          IntStream.range(0, runs.size()).boxed().toList(),
          model ->
              List.of(
                  name(model),
                  arms.of(String.valueOf(model)).words(),
                  runs.get(model).stream()
                      .map(run -> Text.fixed(100 * run.meanAccuracy(), 1))
                      .collect(Collectors.joining(" "))));
    }
    if (runs.size() > 1 && runs.get(0).get(0).subjects().size() > 1) {
      output.line("");
      output.table(
          "PAIRED T-TEST,GAIN IN POINTS,P",
          pairs().toList(),
          pair ->
              List.of(
                  name(pair.one()) + " over " + name(pair.other()),
                  gain(pair).words(),
                  Text.fixed(Objects.requireNonNullElse(gain(pair).p(), 1.0), 4)));
    }
  }

  /** Each later model against the first. */
  private Stream<Pair> pairs() {
    return IntStream.range(1, runs.size()).mapToObj(model -> new Pair(model, 0));
  }

  private Estimate gain(Pair pair) {
    return arms.gain(String.valueOf(pair.one()), String.valueOf(pair.other()));
  }

  private String name(int model) {
    return runs.get(model).get(0).options().model();
  }
}
