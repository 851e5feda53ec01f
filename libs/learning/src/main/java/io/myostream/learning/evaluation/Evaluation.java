package io.myostream.learning.evaluation;

import static java.util.Objects.requireNonNull;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.control.Control;
import io.myostream.learning.data.Background;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Folds;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import io.myostream.signal.Numbers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One model, trained and tested for each of a dataset's subjects. */
public record Evaluation(TrainingOptions options, List<SubjectResult> subjects) {
  /** What to tell the reader of scores that {@link #leaks}. */
  public static final String LEAK_WARNING =
      "random-windows leaks: test windows overlap training windows, so these scores are too high."
          + " Use them only to compare with papers that split this way.";

  private static final Duration TIMING = Duration.ofMillis(100);

  /**
   * What an evaluation does beyond training and scoring.
   *
   * @param noiseRatiosDb the ratios of the noise test; empty to skip it
   * @param control the settings to test decisions under; null to skip that
   * @param base the model to fine-tune; null to start afresh
   * @param background for every subject, beside their own
   * @param rejections the values of that setting to repeat the control test under
   * @param adapt the settings to play each test session under, whose top gestures are then the ones
   *     scored; null to score the model alone
   */
  public record Extras(
      List<Double> noiseRatiosDb,
      @Nullable Control control,
      @Nullable BaseModel base,
      Background background,
      List<Double> rejections,
      @Nullable Control adapt) {
    /** The same without self-fitting. */
    public Extras(
        List<Double> noiseRatiosDb,
        @Nullable Control control,
        @Nullable BaseModel base,
        Background background,
        List<Double> rejections) {
      this(noiseRatiosDb, control, base, background, rejections, null);
    }

    /** The same with no background. */
    public Extras(List<Double> noiseRatiosDb, @Nullable Control control, @Nullable BaseModel base) {
      this(noiseRatiosDb, control, base, Background.NONE, List.of(), null);
    }

    /** Only the noise test, at these ratios. */
    public static Extras noise(List<Double> ratiosDb) {
      return new Extras(ratiosDb, null, null);
    }
  }

  /** Evaluates the subjects in parallel. */
  public static Evaluation run(
      Dataset dataset,
      List<String> subjects,
      TrainingOptions options,
      Extras extras,
      Progress progress) {
    Folds folds = new Folds(dataset, options.split(), extras.background());
    return new Evaluation(
        options,
        Parallel.map(
            folds.tested(subjects),
            progress,
            (subject, own) -> {
              Progress named = own.named(subject);
              named.update(0, "reading");
              return folds.use(subject, all -> evaluate(subject, all, options, extras, named));
            }));
  }

  private static SubjectResult evaluate(
      String subject, List<Fold> folds, TrainingOptions options, Extras extras, Progress progress) {
    List<Double> noiseRatiosDb = extras.noiseRatiosDb();
    ControlRun.Result control = ControlRun.Result.NOTHING;
    SubjectResult.Unrounded unrounded = null;
    WindowCache cache = new WindowCache();
    List<TrainedModel> models = new ArrayList<>();
    List<List<NoiseTest.Point>> noise = new ArrayList<>();
    double micros = 0;
    double controlFrom = extras.control() == null && extras.adapt() == null ? 1 : 0.5;
    double adaptFrom = extras.control() == null ? controlFrom : extras.adapt() == null ? 1 : 0.75;
    List<AdaptRun.Session> sessions = new ArrayList<>();
    double trainingShare = controlFrom * (noiseRatiosDb.isEmpty() ? 1 : 0.8);
    for (Fold fold : folds) {
      Progress part = progress.step(models.size(), folds.size());
      TrainedModel model =
          Experiment.run(fold, options, extras.base(), cache, part.part(0, trainingShare));
      models.add(model);
      try (Classifier classifier = Classifier.load(model.onnx())) {
        noise.add(
            NoiseTest.run(
                classifier, fold, noiseRatiosDb, cache, part.part(trainingShare, controlFrom)));
        micros = Timing.microsPerWindow(classifier, fold, cache, TIMING);
        if (extras.control() != null) {
          control =
              control.plus(
                  ControlRun.run(
                      classifier,
                      fold,
                      extras.control(),
                      extras.rejections(),
                      part.part(controlFrom, adaptFrom)));
        }
        if (extras.adapt() != null) {
          sessions.addAll(
              AdaptRun.run(
                  classifier, fold, extras.adapt(), options.seed(), part.part(adaptFrom, 1)));
        }
      }
      unrounded = model.floatOnnx().map(onnx -> unrounded(onnx, fold, cache)).orElse(null);
    }
    List<String> gestures =
        models.stream().flatMap(model -> model.card().gestures().stream()).distinct().toList();
    List<Prediction> predictions =
        extras.adapt() == null
            ? models.stream().flatMap(model -> model.predictions().stream()).toList()
            : sessions.stream().flatMap(session -> session.predictions().stream()).toList();
    return new SubjectResult(
        subject,
        Scores.of(gestures, predictions),
        models.get(models.size() - 1),
        models.stream().mapToDouble(TrainedModel::trainingSeconds).average().orElseThrow(),
        micros,
        NoiseTest.mean(noise),
        control,
        unrounded,
        sessions);
  }

  private static SubjectResult.Unrounded unrounded(byte[] onnx, Fold fold, WindowCache cache) {
    try (Classifier classifier = Classifier.load(onnx)) {
      return new SubjectResult.Unrounded(
          requireNonNull(classifier.card().scores().get("floatAccuracy")),
          onnx.length,
          Timing.microsPerWindow(classifier, fold, cache, TIMING));
    }
  }

  /** The control test, over all subjects' recordings together. */
  public ControlRun.Result control() {
    return subjects.stream()
        .map(SubjectResult::control)
        .reduce(ControlRun.Result.NOTHING, ControlRun.Result::plus);
  }

  /** The mean of a figure over the subjects, each counting the same. */
  public double mean(ToDoubleFunction<SubjectResult> figure) {
    return subjects.stream().mapToDouble(figure).average().orElseThrow();
  }

  /** The card of the first subject's model. The others have the same settings. */
  public ModelCard card() {
    return subjects.get(0).model().card();
  }

  /** The windows, filters and split, in words. */
  public String method() {
    return method(card());
  }

  static String method(ModelCard card) {
    ModelCard.RecipeText recipe = card.recipe();
    return "windows of "
        + recipe.window()
        + " samples every "
        + recipe.hop()
        + " at "
        + Numbers.plain(recipe.sampleRateHz() / recipe.decimation())
        + " Hz, filter "
        + recipe.filter()
        + ", split "
        + card.split();
  }

  /** Each subject's accuracy. */
  public Map<String, Double> accuracies() {
    Map<String, Double> accuracies = new LinkedHashMap<>();
    subjects.forEach(result -> accuracies.put(result.subject(), result.scores().accuracy()));
    return accuracies;
  }

  public double meanAccuracy() {
    return mean(subject -> subject.scores().accuracy());
  }

  /**
   * Whether test windows overlapped training windows or a base model's, which flatters the scores.
   */
  public boolean leaks() {
    return options.leaks() || inheritedLeak().isPresent();
  }

  private Optional<String> inheritedLeak() {
    return subjects.stream()
        .flatMap(subject -> Leaks.warningOn(subject.model().card()).stream())
        .findFirst();
  }

  /** What the reader of its scores should know, beside the {@link #LEAK_WARNING} of its split. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(inheritedLeak().stream().toList());
    Split.Kind kind = Split.parse(card().split()).kind();
    if (!options.settings().isEmpty()
        && List.of(Split.Kind.SESSION, Split.Kind.K_FOLD, Split.Kind.SUBJECT).contains(kind)) {
      warnings.add(
          "if these settings come from a search or a selection on this dataset, that is a leak:"
              + " under the split "
              + kind
              + ", one fold is tested on what another validated on");
    }

    return warnings;
  }

  /** For an ensemble, the mean accuracy of each member alone, on each subject's last fold. */
  public SortedMap<String, Double> memberAccuracies() {
    SortedMap<String, Double> members = new TreeMap<>();
    card().scores().keySet().stream()
        .filter(key -> key.startsWith(Experiment.MEMBER_SCORE))
        .forEach(
            key ->
                members.put(
                    key.substring(Experiment.MEMBER_SCORE.length()),
                    mean(subject -> requireNonNull(subject.model().card().scores().get(key)))));
    return members;
  }

  /** Each subject's accuracy with one of those members. */
  public Map<String, Double> accuraciesOf(String member) {
    Map<String, Double> accuracies = new LinkedHashMap<>();
    subjects.forEach(
        result ->
            accuracies.put(
                result.subject(),
                requireNonNull(
                    result.model().card().scores().get(Experiment.MEMBER_SCORE + member))));
    return accuracies;
  }

  /** The noise test, averaged over the subjects. */
  public List<NoiseTest.Point> noise() {
    return NoiseTest.mean(subjects.stream().map(SubjectResult::noise).toList());
  }
}
