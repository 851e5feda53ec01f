package io.myostream.learning.model;

import io.myostream.classifier.fit.LinearHead;
import io.myostream.learning.data.Example;
import io.myostream.learning.data.Examples;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Discriminant;
import io.myostream.learning.training.PairDiscriminant;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Spread;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Linear discriminants on features: the field's baseline, {@code cov-lda}, and {@code best}. */
public record Lda(
    @Setting("features and groups, separated by commas; a / starts another discriminant's")
        String features,
    @Setting(value = "how far the covariance is shrunk toward its mean diagonal", min = 0, max = 1)
        double shrinkage,
    @Setting(
            value = "in fine-tuning, how many repetitions the pre-trained covariance counts as",
            min = 0)
        double prior)
    implements Model {

  static final Lda BASELINE = new Lda("HTD", 0, 1);

  static final Models.Entry BASELINE_ENTRY =
      new Models.Entry(
          "lda",
          "linear discriminant on any features",
          BASELINE,
          new SearchDefaults(
              """
              features: [HTD, LS4, LS9, TDAR, TDPSD]
              shrinkage: {min: 0.0001, max: 0.5, log: true}
              window: {min: 100ms, max: 300ms}
              """));

  static final Lda COVARIANCE = new Lda("LS4,WAMP:0.2rms,LOGCOV,DLOGCOV", 0.02, 1);

  static final Models.Entry COVARIANCE_ENTRY =
      new Models.Entry(
          "cov-lda",
          "linear discriminant on amplitudes and log covariances",
          COVARIANCE,
          new SearchDefaults(
              """
              shrinkage: {min: 0.0001, max: 0.5, log: true}
              window: {min: 100ms, max: 300ms}
              """));

  static final Lda BEST =
      new Lda("MAV,MFL,MSR,LOGCOV,DLOGCOV,BANDPOW,SHAPE/LAGCOV/BANDCOV", 0.1, 1);

  static final Models.Entry BEST_ENTRY =
      new Models.Entry(
          "best",
          "three discriminants on covariances, bands and delays",
          BEST,
          new SearchDefaults(
              """
              shrinkage: {min: 0.001, max: 0.5, log: true}
              window: {min: 100ms, max: 300ms}
              """));

  @Override
  public Representation representation(Recipe samples) {
    return new Representation.Features(allOf(features));
  }

  /** The features of all discriminants as one vector. Refuses one that two of them name. */
  public static FeatureSet allOf(String features) {
    return new FeatureSet(members(features).flatMap(member -> member.specs().stream()).toList());
  }

  private static Stream<FeatureSet> members(String features) {
    return Arrays.stream(features.split("/", -1)).map(FeatureSet::parse);
  }

  private List<Integer> groups(Examples examples) {
    Recipe recipe = examples.recipe();
    List<Integer> sizes =
        members(features).map(member -> member.columns(recipe.channels()).size()).toList();
    if (sizes.stream().mapToInt(Integer::intValue).sum() != recipe.tensorSize()) {
      throw new IllegalArgumentException(
          "the model to start from has other features than " + features);
    }
    return sizes;
  }

  @Override
  public Fit fit(Examples examples, long seed, Progress progress) {
    return fitWith(null, examples, progress);
  }

  /**
   * Counts and shapes would tell a mixed signal from a recorded one, and not a pair from a single.
   */
  @Override
  public Model forPairs() {
    return equals(BEST) || equals(COVARIANCE)
        ? new Lda("MAV,MFL,MSR,LOGCOV,DLOGCOV", BEST.shrinkage, prior)
        : this;
  }

  @Override
  public Fit fitMixed(Examples examples, long seed, Progress progress) {
    PairDiscriminant whole =
        new PairDiscriminant(examples, groups(examples), shrinkage, progress.step(0, 2));
    Examples.HeldOut sides =
        examples.holdOutAnyway().orElse(new Examples.HeldOut(examples, examples));
    PairDiscriminant part =
        new PairDiscriminant(sides.training(), groups(examples), shrinkage, progress.step(1, 2));
    double bias = part.biasFor(sides.validation());
    return new Fit(
        whole.logits(bias),
        () -> Optional.of(new Fit.Unseen(part.logits(bias), sides.validation())));
  }

  /**
   * Keeps only the covariance within each person's gestures. That transfers between people, and the
   * class means do not.
   */
  @Override
  public Fit pretrain(Examples examples, long seed, Progress progress) {
    Discriminant.Fitted pooled = discriminant(null, examples, progress.step(0, 2));
    return new Fit(
        pooled.logits(),
        Map.of(),
        Optional::empty,
        Map.of(
            LinearHead.PART.metadataKey(),
            pooled.head().toText(),
            Spread.METADATA_KEY,
            Spread.withinSubjects(examples, groups(examples), progress.step(1, 2)).toText()));
  }

  @Override
  public Fit fineTune(BaseModel base, Examples examples, long seed, Progress progress) {
    String text =
        base.metadata(Spread.METADATA_KEY)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "a discriminant can start only from a pre-trained one; pre-train one first",
                        Remedy.PRETRAIN));
    return fitWith(Spread.parse(text, groups(examples)), examples, progress);
  }

  private Fit fitWith(@Nullable Spread others, Examples examples, Progress progress) {
    Discriminant.Fitted whole = discriminant(others, examples, progress);
    return new Fit(
        whole.logits(),
        Map.of(),
        () ->
            examples
                .holdOutAnyway()
                .map(
                    sides ->
                        new Fit.Unseen(
                            discriminant(others, sides.training(), progress.part(1, 1)).logits(),
                            sides.validation())),
        Map.of(LinearHead.PART.metadataKey(), whole.head().toText()));
  }

  private Discriminant.Fitted discriminant(
      @Nullable Spread others, Examples examples, Progress progress) {
    double repetitions =
        (double) examples.stream().map(Example::repetition).distinct().count()
            / examples.gestures().size();
    return Discriminant.fitted(
        examples,
        groups(examples),
        shrinkage,
        others == null ? null : new Discriminant.Prior(others, prior / (prior + repetitions)),
        progress);
  }
}
