package io.myostream.cli.offline;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.classifier.ModelCard;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.evaluation.Scores;
import io.myostream.learning.evaluation.SubjectResult;
import io.myostream.signal.Numbers;
import java.util.List;
import java.util.Locale;

/** The results of {@code evaluate}, as text and as JSON. */
final class EvaluationOutput {
  private EvaluationOutput() {}

  /** The first model's results, with every model's under {@code models} if there are several. */
  static ObjectNode json(String dataset, List<Evaluation> evaluations) {
    ObjectNode document = Output.object().put("dataset", dataset).setAll(json(evaluations.get(0)));
    return evaluations.size() == 1
        ? document
        : document.putPOJO("models", evaluations.stream().map(EvaluationOutput::json).toList());
  }

  private static ObjectNode json(Evaluation evaluation) {
    ModelCard card = evaluation.card();
    return Output.object()
        .<ObjectNode>setAll(ControlOutput.json(evaluation.control()))
        .<ObjectNode>setAll(PairOutput.json(evaluation.subjects()))
        .<ObjectNode>setAll(AdaptOutput.json(evaluation.subjects()))
        .put("model", card.model())
        .put("meanAccuracy", evaluation.meanAccuracy())
        .put("meanMacroF1", evaluation.mean(subject -> subject.scores().macroF1()))
        .put("split", card.split())
        .put("leaks", evaluation.leaks())
        .putPOJO("recipe", card.recipe())
        .putPOJO("settings", card.settings())
        .putPOJO("memberAccuracies", evaluation.memberAccuracies())
        .putPOJO("noise", evaluation.noise())
        .putPOJO("subjects", evaluation.subjects().stream().map(EvaluationOutput::json).toList());
  }

  private static ObjectNode json(SubjectResult result) {
    ObjectNode subject =
        Output.object().put("subject", result.subject()).setAll(Output.tree(result.scores()));
    if (result.unrounded() != null) {
      subject.putPOJO("float", result.unrounded());
    }
    return subject
        .<ObjectNode>setAll(ControlOutput.json(result.control()))
        .<ObjectNode>setAll(PairOutput.json(List.of(result)))
        .<ObjectNode>setAll(AdaptOutput.json(result))
        .put("temperature", result.model().card().scores().get("temperature"))
        .put("calibrationError", result.model().card().scores().get("calibrationError"))
        .put("errorRate", 1 - result.scores().accuracy())
        .put("parameters", result.model().card().parameters())
        .put("fileBytes", result.model().onnx().length)
        .put("trainingSeconds", result.trainingSeconds())
        .put("microsPerWindow", result.microsPerWindow());
  }

  static void print(List<Evaluation> evaluations, Output output) {
    for (Evaluation evaluation : evaluations) {
      output.line(evaluation.card().model() + ": " + evaluation.method());
      output.table(
          "SUBJECT,ACCURACY,95 % INTERVAL,MACRO F1,WINDOWS",
          evaluation.subjects(),
          result -> {
            Scores scores = result.scores();
            return List.of(
                result.subject(),
                Text.percent(scores.accuracy()),
                Text.fixed(100 * scores.accuracyLow(), 1)
                    + " to "
                    + Text.fixed(100 * scores.accuracyHigh(), 1),
                Text.fixed(scores.macroF1(), 3),
                scores.windows());
          });
      output.line(
          "Mean accuracy "
              + Text.percent(evaluation.meanAccuracy())
              + " over "
              + Text.count(evaluation.subjects().size(), "subject"));
      AdaptOutput.print(evaluation.subjects(), output);
      PairOutput.print(evaluation.subjects(), output);
      evaluation
          .memberAccuracies()
          .forEach(
              (member, accuracy) ->
                  output.line("  " + member + " alone: " + Text.percent(accuracy)));
      if (evaluation.options().int8()) {
        output.line(
            "With float weights: "
                + Text.percent(evaluation.mean(one -> requireNonNull(one.unrounded()).accuracy()))
                + ", "
                + Text.fixed(
                    evaluation.mean(one -> requireNonNull(one.unrounded()).fileBytes()) / 1000, 0)
                + " kB, "
                + Text.fixed(
                    evaluation.mean(one -> requireNonNull(one.unrounded()).microsPerWindow()), 0)
                + " us per window");
      }
      ControlOutput.print(evaluation.control(), output);
      if (!evaluation.noise().isEmpty()) {
        output.line("");
        output.table(
            "NOISE,SNR,ACCURACY",
            evaluation.noise(),
            point ->
                List.of(
                    point.noise().name().toLowerCase(Locale.ROOT),
                    Numbers.plain(point.snrDb()) + " dB",
                    Text.percent(point.accuracy())));
      }
      output.line("");
    }
    output.table(
        "MODEL,ACCURACY,PARAMETERS,FILE,TRAINING,PER WINDOW",
        evaluations,
        evaluation ->
            List.of(
                evaluation.card().model(),
                Text.percent(evaluation.meanAccuracy()),
                Math.round(
                    evaluation.mean(subject -> (double) subject.model().card().parameters())),
                Text.fixed(evaluation.mean(subject -> subject.model().onnx().length) / 1000, 0)
                    + " kB",
                Text.fixed(evaluation.mean(SubjectResult::trainingSeconds), 1) + " s",
                Text.fixed(evaluation.mean(SubjectResult::microsPerWindow), 0) + " us"));
  }
}
