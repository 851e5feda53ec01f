package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.EventSettings;
import io.myostream.learning.data.Background;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Folds;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.events.EventRun;
import io.myostream.learning.events.EventScores;
import io.myostream.learning.model.EventNetwork;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One model of brief gestures, trained and tested for each of a dataset's subjects. */
public record EventEvaluation(TrainingOptions options, List<Subject> subjects) {
  /**
   * How it did for one subject, over all folds.
   *
   * @param wake null unless the settings name a wake gesture
   * @param model the model of the last fold
   */
  public record Subject(
      String subject, EventScores events, @Nullable EventScores wake, TrainedModel model) {}

  /**
   * Evaluates the subjects in parallel.
   *
   * @param settings the control settings. Events are scored as if they named no wake gesture, and
   *     that gesture then as the gate judges it.
   */
  public static EventEvaluation run(
      Dataset dataset,
      List<String> subjects,
      TrainingOptions options,
      Map<String, String> settings,
      Background background,
      Progress progress) {
    if (!(options.architecture() instanceof EventNetwork network)) {
      throw new IllegalArgumentException(
          "the model "
              + options.model()
              + " cannot detect brief gestures; choose "
              + EventNetwork.NAME);
    }
    Control gated = Control.of(settings);
    Map<String, String> awake = new HashMap<>(settings);
    awake.keySet().removeAll(List.of("wake", "sleep-after"));
    Plan plan = new Plan(options, network, Control.of(awake), gated);
    Folds folds = new Folds(dataset, options.split(), background);
    return new EventEvaluation(
        options,
        Parallel.map(
            folds.tested(subjects),
            progress,
            (subject, own) ->
                folds.use(subject, all -> plan.evaluate(subject, all, own.named(subject)))));
  }

  private record Plan(TrainingOptions options, EventNetwork network, Control awake, Control gated) {
    Subject evaluate(String subject, List<Fold> folds, Progress progress) {
      boolean wakes = gated.gate().sleeps();
      double share = wakes ? 0.8 : 1;
      List<TrainedModel> models = new ArrayList<>();
      List<EventScores> wake = new ArrayList<>();
      for (Fold fold : folds) {
        EventSettings.requireAmong(
            gated, fold.training().stream().map(Repetition::gesture).distinct().toList());
        Progress part = progress.step(models.size(), folds.size());
        TrainedModel model =
            EventExperiment.run(
                fold.limitedTo(options.repetitions()),
                options,
                network,
                awake,
                part.part(0, share));
        models.add(model);
        if (wakes) {
          try (Classifier classifier = Classifier.load(model.onnx())) {
            wake.add(
                new EventRun(classifier, gated).score(fold, options.seed(), part.part(share, 1)));
          }
        }
      }
      return new Subject(
          subject,
          EventScores.pooled(
              models.stream().map(model -> model.events().orElseThrow().scores()).toList()),
          wakes ? EventScores.pooled(wake) : null,
          models.get(models.size() - 1));
    }
  }

  /** All subjects' repetitions together, and the mean of their models' false events. */
  public EventScores events() {
    return EventScores.pooled(subjects.stream().map(Subject::events).toList());
  }

  /** The same for the wake gesture, if the settings name one. */
  public Optional<EventScores> wake() {
    List<EventScores> each = subjects.stream().map(Subject::wake).filter(Objects::nonNull).toList();
    return each.isEmpty() ? Optional.empty() : Optional.of(EventScores.pooled(each));
  }

  /** The card of the first subject's model. */
  public ModelCard card() {
    return subjects.get(0).model().card();
  }

  /** The windows, filters and split, in words. */
  public String method() {
    return Evaluation.method(card());
  }

  /** What the user should know about each subject's repetitions. */
  public List<String> warnings() {
    return subjects.stream()
        .flatMap(
            one ->
                one.model().events().orElseThrow().warnings().stream()
                    .map(warning -> "subject " + one.subject() + ": " + warning))
        .toList();
  }
}
