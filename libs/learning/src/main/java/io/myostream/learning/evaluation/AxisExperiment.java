package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.TrainedAxes;
import io.myostream.learning.data.AxisExamples;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.TargetLimits;
import io.myostream.learning.graph.Graph;
import io.myostream.learning.graph.Node;
import io.myostream.learning.model.AxisModel;
import io.myostream.learning.model.Settings;
import io.myostream.learning.onnx.OnnxFile;
import io.myostream.learning.training.Epoch;
import io.myostream.learning.training.Progress;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import io.myostream.signal.recipe.Recipe;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What {@link Experiment} does for a model of axes. */
final class AxisExperiment {
  /**
   * A later candidate must leave at most this share of the first one's error, as few seconds of
   * validation are noisy.
   */
  private static final double MAX_ERROR_SHARE = 0.7;

  private static final int MIN_WINDOWS = 25;
  private static final int MAX_CROSS_VALIDATED = 2000;

  private final TrainingOptions options;
  private final TargetLimits limits;
  private final Recipe samples;

  private record Learned(OnnxFile file, ModelCard card, AxisExamples training) {}

  private AxisExperiment(Fold fold, TrainingOptions options) {
    this.options = options;
    limits = TargetLimits.of(fold.training());
    samples = fold.samples(options.recipe());
  }

  /** Trains on one side of a fold, and scores the exported file on the other. */
  static TrainedModel run(Fold fold, TrainingOptions options, AxisModel model, Progress progress) {
    return new AxisExperiment(fold, options).run(fold, model, progress);
  }

  private TrainedModel run(Fold fold, AxisModel model, Progress progress) {
    long started = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    progress.update(0, "cutting windows");
    AxisExamples all = examples(fold, model);
    TrainedAxes axes = AxisLevels.axes(all);
    List<String> warnings = new ArrayList<>(constantTargets(axes));
    warnings.addAll(
        limits.warnings(Stream.concat(fold.training().stream(), fold.test().stream()).toList()));
    Map<String, AxisModel> candidates = model.candidates(axes);
    double choosing = candidates.isEmpty() ? 0.05 : 0.65;
    Map<String, Double> validation = validate(fold, all, candidates, progress.part(0.05, choosing));
    String chosen =
        candidates.isEmpty()
            ? options.model()
            : winner(List.copyOf(candidates.keySet()), validation);
    List<Epoch> curve = new ArrayList<>();
    Learned learned =
        learn(
            fold,
            candidates.getOrDefault(chosen, model),
            Experiment.recording(progress.part(choosing, 0.95), curve));
    double seconds =
        (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - started) / 1e9;

    progress.update(0.95, "testing");
    OnnxFile file = options.int8() ? learned.file().inInt8() : learned.file();
    List<AxisPrediction> predictions = predict(file, learned, fold);
    if (predictions.isEmpty() && !fold.test().isEmpty()) {
      throw tooFewWindows("test", 0);
    }
    AxisResult result = new AxisResult(limits.names(), predictions, chosen, validation, warnings);
    Map<String, Double> figures = new HashMap<>();
    result.scores().ifPresent(scores -> figures.putAll(figures(scores)));
    if (options.int8() && !predictions.isEmpty()) {
      figures.put(
          "floatMeanR2",
          AxisScores.of(limits.names(), predict(learned.file(), learned, fold)).meanR2());
    }
    ModelCard card = learned.card().withScores(figures);
    progress.update(1, "trained");
    return new TrainedModel(file.with(card), card, curve, result, seconds);
  }

  private static Map<String, Double> figures(AxisScores scores) {
    Map<String, Double> figures = new HashMap<>();
    figures.put("meanR2", scores.meanR2());
    figures.put("meanMae", scores.meanMae());
    figures.put("meanCorrelation", scores.meanCorrelation());
    for (AxisScores.PerAxis axis : scores.axes()) {
      figures.compute("r2:" + axis.axis(), (key, none) -> axis.r2());
      figures.put("mae:" + axis.axis(), axis.mae());
      figures.compute("correlation:" + axis.axis(), (key, none) -> axis.correlation());
    }
    return figures;
  }

  /** A sentence for each target that never changes. Refuses if that is all of them. */
  private static List<String> constantTargets(TrainedAxes axes) {
    List<String> constant =
        axes.axes().stream().filter(axis -> axis.reach() == 0).map(TrainedAxes.Axis::name).toList();
    if (constant.size() == axes.axes().size()) {
      throw new InvalidInputException(
          (constant.size() == 1 ? "the target '" + constant.get(0) + "' is" : "every target is")
              + " constant in the training data, so there is nothing to learn; check the sensor, or"
              + " name another target",
          Remedy.NAME_TARGETS);
    }
    return constant.stream()
        .map(
            name ->
                "the target '"
                    + name
                    + "' is constant in the training data, so its axis never moves")
        .toList();
  }

  private AxisExamples examples(Fold fold, AxisModel model) {
    AxisExamples training =
        AxisExamples.training(fold, samples.with(model.representation(samples)), limits);
    if (training.size() < MIN_WINDOWS) {
      throw tooFewWindows("training", training.size());
    }
    return training;
  }

  private static InvalidInputException tooFewWindows(String side, int count) {
    return new InvalidInputException(
        "the "
            + side
            + " data has only "
            + count
            + " whole windows with a value for every target; record for longer, fill the targets'"
            + " gaps, or shorten the window or its history",
        Remedy.CHANGE_WINDOW);
  }

  /** Each candidate's score on held-out training data; empty if there is too little for that. */
  private Map<String, Double> validate(
      Fold fold, AxisExamples all, Map<String, AxisModel> candidates, Progress progress) {
    Map<String, Double> scores = new LinkedHashMap<>();
    try {
      List<Fold> inner = candidates.isEmpty() ? List.of() : innerFolds(fold, all);
      for (Map.Entry<String, AxisModel> candidate : candidates.entrySet()) {
        Progress part =
            progress.step(scores.size(), candidates.size()).named("trying " + candidate.getKey());
        List<AxisPrediction> predictions = new ArrayList<>();
        for (int i = 0; i < inner.size(); i++) {
          Learned learned = learn(inner.get(i), candidate.getValue(), part.step(i, inner.size()));
          predictions.addAll(predict(learned.file(), learned, inner.get(i)));
        }
        scores.put(candidate.getKey(), explained(all, predictions));
      }
    } catch (IllegalArgumentException e) {
      // Training on the whole fold reports any fault that is not just a want of data.
      return Map.of();
    }
    return scores;
  }

  /** A quarter of a short recording may be one squeeze, so there every part is held out in turn. */
  private static List<Fold> innerFolds(Fold fold, AxisExamples all) {
    return all.size() < MAX_CROSS_VALIDATED && fold.sharing() == Fold.Sharing.NOTHING
        ? new Split(Split.Kind.K_FOLD, 0).folds(fold.training(), List::of)
        : List.of(fold.validation());
  }

  /** Like R², against the variance in training: an axis may be still in all that is held out. */
  private static double explained(AxisExamples training, List<AxisPrediction> predictions) {
    if (predictions.size() < MIN_WINDOWS) {
      throw tooFewWindows("validation", predictions.size());
    }
    double share = 0;
    for (int i = 0; i < training.axes().size(); i++) {
      int axis = i;
      double[] targets = training.targets(axis);
      double mean = Arrays.stream(targets).average().orElseThrow();
      double variance =
          Arrays.stream(targets).map(y -> Math.pow(y - mean, 2)).average().orElseThrow();
      double error =
          predictions.stream()
              .mapToDouble(one -> Math.pow(one.predicted()[axis] - one.truth()[axis], 2))
              .average()
              .orElseThrow();
      share += variance > 0 ? error / variance / training.axes().size() : 0;
    }
    return 1 - share;
  }

  private static String winner(List<String> names, Map<String, Double> scores) {
    String winner = names.get(0);
    double bar = MAX_ERROR_SHARE * (1 - scores.getOrDefault(winner, 1.0));
    for (Map.Entry<String, Double> score : scores.entrySet()) {
      if (1 - score.getValue() < bar) {
        winner = score.getKey();
        bar = 1 - score.getValue();
      }
    }
    return winner;
  }

  private Learned learn(Fold fold, AxisModel model, Progress progress) {
    AxisExamples training = examples(fold, model);
    TrainedAxes axes = AxisLevels.axes(training);
    Node output = model.regress(training, axes, options.seed(), progress);
    Map<String, String> settings = new LinkedHashMap<>();
    Settings.of(options.architecture())
        .forEach(setting -> settings.put(setting.name(), setting.value()));
    int count = limits.names().size();
    ModelCard card =
        new ModelCard(
            ModelCard.TASKS_FORMAT_VERSION,
            options.model(),
            ModelCard.RecipeText.of(training.recipe()),
            limits.names(),
            Collections.nCopies(count, AxisLevels.full(training)),
            settings,
            options.seed(),
            new Graph(output).parameters(),
            Repetition.fingerprint(fold.training()),
            fold.split(),
            Map.of(),
            Task.AXES,
            Collections.nCopies(count, AxisLevels.relaxed(training, axes)),
            false,
            fold.training().get(0).recording().info().unit(),
            Repetition.subjectsOf(fold.training()));
    return new Learned(
        OnnxFile.ofAxes(output).holding(Map.of(TrainedAxes.PART.metadataKey(), axes.toJson())),
        card,
        training);
  }

  private List<AxisPrediction> predict(OnnxFile file, Learned learned, Fold fold) {
    try (Classifier model = Classifier.load(file.with(learned.card()))) {
      return AxisPrediction.of(model, AxisExamples.test(fold, learned.training().recipe(), limits));
    }
  }
}
