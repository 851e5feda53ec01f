package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.Control;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.events.EventData;
import io.myostream.learning.events.EventRun;
import io.myostream.learning.events.EventScores;
import io.myostream.learning.graph.Graph;
import io.myostream.learning.graph.Node;
import io.myostream.learning.model.EventNetwork;
import io.myostream.learning.model.Settings;
import io.myostream.learning.onnx.OnnxFile;
import io.myostream.learning.training.Epoch;
import io.myostream.learning.training.Progress;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.RecipeOptions;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What {@link Experiment} does for a model of brief gestures. */
final class EventExperiment {
  private EventExperiment() {}

  /**
   * Trains on one side of a fold, and plays the other to the exported file under these settings.
   */
  static TrainedModel run(
      Fold fold, TrainingOptions options, EventNetwork model, Control control, Progress progress) {
    if (fold.sharing() != Fold.Sharing.NOTHING) {
      throw new InvalidInputException(
          "brief gestures are scored by whole repetitions, so they cannot be split by windows",
          Remedy.CHANGE_SPLIT);
    }
    long started = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    progress.update(0, "finding the gestures");
    RecipeOptions asked = options.recipe();
    Recipe samples =
        fold.samples(
            asked.window() == null
                ? asked.with(Map.of("window", EventNetwork.DEFAULT_WINDOW))
                : asked);
    EventData data =
        new EventData(
            fold.training(),
            fold.background().training(),
            samples.with(model.representation(samples)));
    boolean ring = fold.training().stream().anyMatch(one -> one.recording().info().ring());
    List<Epoch> curve = new ArrayList<>();
    Node logits =
        model.detect(
            data, ring, options.seed(), Experiment.recording(progress.part(0.05, 0.8), curve));
    Map<String, String> settings = new LinkedHashMap<>();
    Settings.of(model).forEach(setting -> settings.put(setting.name(), setting.value()));
    ModelCard card =
        new ModelCard(
            ModelCard.TASKS_FORMAT_VERSION,
            options.model(),
            ModelCard.RecipeText.of(data.recipe()),
            data.gestures(),
            data.fullEffortLevels(),
            settings,
            options.seed(),
            new Graph(logits).parameters(),
            Repetition.fingerprint(fold.training()),
            fold.split(),
            Map.of(),
            Task.EVENTS,
            List.of(),
            ring,
            fold.training().get(0).recording().info().unit(),
            Repetition.subjectsOf(fold.training()));
    double seconds =
        (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - started) / 1e9;

    OnnxFile file = options.int8() ? new OnnxFile(logits).inInt8() : new OnnxFile(logits);
    EventScores scores;
    try (Classifier classifier = Classifier.load(file.with(card))) {
      scores = new EventRun(classifier, control).score(fold, options.seed(), progress.part(0.8, 1));
    }
    ModelCard scored = card.withScores(figures(scores));
    progress.update(1, "trained");
    return TrainedModel.ofEvents(
        file.with(scored), scored, curve, new EventResult(scores, data.warnings()), seconds);
  }

  private static Map<String, Double> figures(EventScores scores) {
    Map<String, Double> figures =
        new HashMap<>(
            Map.of(
                "recall", scores.recall().fraction(),
                "recallLow", scores.recall().low(),
                "recallHigh", scores.recall().high(),
                "wrongFraction", scores.wrong().fraction(),
                "medianDelayMs", scores.delayMs(0.5),
                "falsePerHour", scores.falseEvents().perHour()));
    scores
        .recallByGesture()
        .forEach((gesture, recall) -> figures.put("recall:" + gesture, recall.fraction()));
    figures.values().removeIf(figure -> !Double.isFinite(figure));
    return figures;
  }
}
