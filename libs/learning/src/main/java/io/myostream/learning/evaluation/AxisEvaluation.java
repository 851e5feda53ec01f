package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Folds;
import io.myostream.learning.data.TargetRecordings;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** One model of axes, trained and tested for each of a dataset's subjects. */
public record AxisEvaluation(TrainingOptions options, List<Subject> subjects) {
  private static final Duration TIMING = Duration.ofMillis(100);

  /**
   * How it did for one subject, over all folds.
   *
   * @param model the model of the last fold
   * @param trainingSeconds per fold
   * @param microsPerWindow to represent one window alone and run the model on it, on one thread
   */
  public record Subject(
      String subject,
      AxisScores scores,
      TrainedModel model,
      double trainingSeconds,
      double microsPerWindow) {
    /** That of the last fold. */
    public AxisResult result() {
      return model.axes().orElseThrow();
    }
  }

  /** Evaluates the subjects in parallel. */
  public static AxisEvaluation run(
      Dataset dataset, List<String> subjects, TrainingOptions options, Progress progress) {
    Folds folds = new Folds(TargetRecordings.of(dataset), options.split());
    return new AxisEvaluation(
        options,
        Parallel.map(
            folds.tested(subjects),
            progress,
            (subject, own) ->
                folds.use(subject, all -> evaluate(subject, all, options, own.named(subject)))));
  }

  private static Subject evaluate(
      String subject, List<Fold> folds, TrainingOptions options, Progress progress) {
    WindowCache cache = new WindowCache();
    List<TrainedModel> models = new ArrayList<>();
    for (Fold fold : folds) {
      models.add(Experiment.run(fold, options, cache, progress.step(models.size(), folds.size())));
    }
    TrainedModel last = models.get(models.size() - 1);
    try (Classifier classifier = Classifier.load(last.onnx())) {
      return new Subject(
          subject,
          AxisScores.of(
              last.card().gestures(),
              models.stream()
                  .flatMap(model -> model.axes().orElseThrow().predictions().stream())
                  .toList()),
          last,
          models.stream().mapToDouble(TrainedModel::trainingSeconds).average().orElseThrow(),
          Timing.microsPerWindow(classifier, folds.get(folds.size() - 1), cache, TIMING));
    }
  }

  /** The mean of a figure over the subjects, each counting the same. */
  public double mean(ToDoubleFunction<Subject> figure) {
    return subjects.stream().mapToDouble(figure).average().orElseThrow();
  }

  /** R² for each axis, averaged over the axes and then over the subjects. */
  public double meanR2() {
    return mean(subject -> subject.scores().meanR2());
  }

  /** Each axis's figures, averaged over the subjects who have them. */
  public List<AxisScores.PerAxis> axes() {
    return subjects.stream()
        .flatMap(subject -> subject.scores().axes().stream())
        .collect(
            Collectors.groupingBy(
                AxisScores.PerAxis::axis, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(AxisScores.PerAxis::mean)
        .toList();
  }

  /** The card of the first subject's model. */
  public ModelCard card() {
    return subjects.get(0).model().card();
  }

  /** The windows, filters and split, in words. */
  public String method() {
    return Evaluation.method(card());
  }

  /** What the user should know about each subject's targets. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (Subject subject : subjects) {
      String who = "subject " + subject.subject() + ": ";
      subject.result().warnings().forEach(warning -> warnings.add(who + warning));
      subject.scores().axes().stream()
          .filter(axis -> axis.r2() == null)
          .forEach(
              axis ->
                  warnings.add(
                      who
                          + "the target '"
                          + axis.axis()
                          + "' is constant in the test data, so it has no R2 and is left out of the"
                          + " mean"));
    }
    return warnings;
  }
}
