package io.myostream.learning.search;

import io.myostream.learning.evaluation.Parallel;
import io.myostream.learning.model.Lda;
import io.myostream.learning.model.Model;
import io.myostream.learning.model.Models;
import io.myostream.learning.model.Settings;
import io.myostream.learning.training.Progress;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.feature.FeatureSpec;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The features that a genetic algorithm keeps, for all of a study's subjects together.
 *
 * @param setting the same features as {@code --features} takes them, with each discriminant's apart
 * @param offered how many predictors it chose among
 * @param generations the best validation accuracy of each
 * @param sensitivities one per kept predictor, the most missed first
 * @param testAccuracies each subject's, with the kept features
 * @param fullTestAccuracies each subject's, with all that were offered
 */
public record Selection(
    FeatureSet features,
    int offered,
    double fullValidationAccuracy,
    List<Double> generations,
    List<Sensitivity> sensitivities,
    Map<String, Double> testAccuracies,
    Map<String, Double> fullTestAccuracies,
    String setting) {

  /** A selection for a model with one group of features. */
  public Selection(
      FeatureSet features,
      int offered,
      double fullValidationAccuracy,
      List<Double> generations,
      List<Sensitivity> sensitivities,
      Map<String, Double> testAccuracies,
      Map<String, Double> fullTestAccuracies) {
    this(
        features,
        offered,
        fullValidationAccuracy,
        generations,
        sensitivities,
        testAccuracies,
        fullTestAccuracies,
        features.toString());
  }

  /** How validation accuracy changes without one predictor, in per cent of what it is with it. */
  public record Sensitivity(String predictor, double changePercent) {}

  /** The mean validation accuracy with the kept features. */
  public double validationAccuracy() {
    return generations.get(generations.size() - 1);
  }

  /** Selects among the features of the study's model. */
  public static Selection run(Study study, Evolution evolution, Progress progress) {
    String offered =
        featuresOf(study.base.architecture())
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        study.base.model()
                            + " has no features to select; choose one of "
                            + Models.ALL.stream()
                                .filter(entry -> featuresOf(entry.defaults()).isPresent())
                                .map(Models.Entry::name)
                                .collect(Collectors.joining(", "))));
    List<TrialRunner> runners =
        study.subjects.stream()
            .map(subject -> study.folds.useLast(subject, study::sharedRunner))
            .toList();
    // First of all, so that every subset is cut out of these features.
    List<Outcome> full =
        Parallel.map(
            runners, progress.part(0, 0.01), (runner, own) -> runner.run(Map.of(), List.of(), own));
    for (int i = 0; i < full.size(); i++) {
      if (!full.get(i).completed()) {
        throw new IllegalArgumentException(
            "subject " + study.subjects.get(i) + ": " + full.get(i).message());
      }
    }
    Subsets subsets =
        new Subsets(
            Lda.allOf(offered).predictors(runners.get(0).channels()),
            Arrays.stream(offered.split("/", -1)).map(FeatureSet::parse).toList(),
            runners);
    int genes = subsets.predictors().size();
    if (genes < 2) {
      throw new InvalidInputException(
          "there is only one predictor to select; offer more features", Remedy.OFFER_FEATURES);
    }
    List<BitSet> fittest =
        evolution.run(genes, study.base.seed(), subsets::fitness, progress.part(0.01, 0.9));
    List<Double> curve = subsets.accuracies(fittest, progress.part(0.9, 0.9));
    BitSet kept = fittest.get(fittest.size() - 1);
    FeatureSet features = subsets.features(kept);
    return new Selection(
        features,
        genes,
        full.stream().mapToDouble(Outcome::accuracy).average().orElseThrow(),
        curve,
        subsets.sensitivities(kept, curve.get(curve.size() - 1), progress.part(0.9, 0.96)),
        study.testAll(Map.of("features", subsets.setting(kept)), progress.part(0.96, 0.98)),
        study.testAll(Map.of(), progress.part(0.98, 1)),
        subsets.setting(kept));
  }

  private static Optional<String> featuresOf(Model model) {
    return Settings.of(model).stream()
        .filter(setting -> setting.name().equals("features"))
        .map(Settings.Entry::value)
        .findFirst();
  }

  private record Subsets(
      List<FeatureSpec> predictors, List<FeatureSet> groups, List<TrialRunner> runners) {
    /** Each feature stays in its group, and a group with none left drops out. */
    String setting(BitSet subset) {
      List<FeatureSpec> kept = features(subset).specs();
      return groups.stream()
          .map(
              group ->
                  kept.stream()
                      .filter(
                          spec ->
                              group.specs().stream()
                                  .anyMatch(own -> own.feature() == spec.feature()))
                      .map(FeatureSpec::toString)
                      .collect(Collectors.joining(",")))
          .filter(group -> !group.isEmpty())
          .collect(Collectors.joining("/"));
    }

    FeatureSet features(BitSet subset) {
      return FeatureSet.joining(subset.stream().mapToObj(predictors::get).toList());
    }

    /**
     * The inverse of the error, with a tiny penalty for each predictor so that the smaller subset
     * wins a tie.
     */
    List<Double> fitness(List<BitSet> subsets, Progress progress) {
      List<Double> accuracies = accuracies(subsets, progress);
      return IntStream.range(0, subsets.size())
          .mapToObj(i -> 1 / (1.01 - accuracies.get(i) + 1e-9 * subsets.get(i).cardinality()))
          .toList();
    }

    /** A subset that cannot be trained, such as the empty one, gets nothing right. */
    List<Double> accuracies(List<BitSet> subsets, Progress progress) {
      return Parallel.map(
          subsets,
          progress,
          (subset, own) -> {
            double sum = 0;
            for (int i = 0; i < runners.size() && !subset.isEmpty(); i++) {
              Outcome outcome =
                  runners
                      .get(i)
                      .run(
                          Map.of("features", setting(subset)),
                          List.of(),
                          own.step(i, runners.size()));
              sum += outcome.completed() ? outcome.accuracy() : 0;
            }
            return sum / runners.size();
          });
    }

    List<Sensitivity> sensitivities(BitSet kept, double accuracy, Progress progress) {
      int[] genes = kept.stream().toArray();
      List<BitSet> lacking = Arrays.stream(genes).mapToObj(gene -> without(kept, gene)).toList();
      List<Double> accuracies =
          accuracies(lacking, (fraction, detail) -> progress.update(fraction, "leaving each out"));
      return IntStream.range(0, genes.length)
          .mapToObj(
              i ->
                  new Sensitivity(
                      predictors.get(genes[i]).toString(),
                      100 * (accuracies.get(i) - accuracy) / accuracy))
          .sorted(Comparator.comparingDouble(Sensitivity::changePercent))
          .toList();
    }

    private static BitSet without(BitSet kept, int gene) {
      BitSet rest = (BitSet) kept.clone();
      rest.clear(gene);
      return rest;
    }
  }
}
