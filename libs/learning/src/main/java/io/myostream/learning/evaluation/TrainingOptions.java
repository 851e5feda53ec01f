package io.myostream.learning.evaluation;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.learning.data.Pairs;
import io.myostream.learning.data.Split;
import io.myostream.learning.model.Lda;
import io.myostream.learning.model.Model;
import io.myostream.learning.model.Models;
import io.myostream.learning.model.Settings;
import io.myostream.signal.recipe.RecipeOptions;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a user asks to have trained, as text. It is the same offline and in a job.
 *
 * @param settings changes to the model's default settings
 * @param repetitions the most repetitions of each gesture to learn from; 0 for all
 * @param int8 whether to store the weights as 8-bit integers
 */
public record TrainingOptions(
    String model,
    Map<String, String> settings,
    RecipeOptions recipe,
    String split,
    long seed,
    int repetitions,
    boolean int8) {
  /** Fills in what a JSON document leaves out, and refuses what can be refused without data. */
  public TrainingOptions {
    model = Models.named(requireNonNullElse(model, Models.DEFAULT)).name();
    settings = Collections.unmodifiableMap(new TreeMap<>(requireNonNullElse(settings, Map.of())));
    recipe = requireNonNullElse(recipe, RecipeOptions.DEFAULTS);
    split = Split.parse(requireNonNullElse(split, Split.DEFAULT.toString())).toString();
    Task task = architecture(model, settings).task();
    if (settings.containsKey(Pairs.SETTING)) {
      Pairs.parse(settings.get(Pairs.SETTING));
      if (task != Task.GESTURES) {
        throw new IllegalArgumentException(
            "only a model of held gestures can learn pairs from single movements, and "
                + model
                + " is not one; leave the pairs out");
      }
    }
    if (repetitions < 0) {
      throw new IllegalArgumentException(
          "the repetitions to learn from must be 1 or more, got " + repetitions);
    }
    if (settings.containsKey("features")) {
      Lda.allOf(settings.get("features"));
    }
  }

  /** Options that learn from every repetition, and keep the weights as they are. */
  public TrainingOptions(
      String model, Map<String, String> settings, RecipeOptions recipe, String split, long seed) {
    this(model, settings, recipe, split, seed, 0, false);
  }

  /** These options for the model of a card. What they leave open is as on the card. */
  public TrainingOptions following(ModelCard card) {
    ModelCard.RecipeText own = card.recipe();
    RecipeOptions its =
        new RecipeOptions(
            own.filter(),
            own.decimation(),
            String.valueOf(own.window()),
            recipe.overlap() == null ? String.valueOf(own.hop()) : null,
            null);
    // The card of a model made elsewhere names no architecture.
    boolean known = Models.ofEveryTask().anyMatch(entry -> entry.name().equals(card.model()));
    Map<String, String> all = new TreeMap<>(card.settings());
    if (all.containsKey("rectify")) {
      // The first release's recurrent models had the layer norm, and no setting for it.
      all.putIfAbsent("layer-norm", "true");
    }
    all.putAll(settings);
    return new TrainingOptions(
        known ? card.model() : model,
        all,
        its.with(recipe.given()),
        split,
        seed,
        repetitions,
        int8);
  }

  /** The same with another split. */
  public TrainingOptions splitBy(String other) {
    return new TrainingOptions(model, settings, recipe, other, seed, repetitions, int8);
  }

  /** A model with these changes to its settings, and every other choice left to the defaults. */
  public static TrainingOptions of(String model, Map<String, String> settings) {
    return new TrainingOptions(
        model, settings, RecipeOptions.DEFAULTS, Split.DEFAULT.toString(), 0);
  }

  /** These options with other settings. Those of the recipe go by their names, such as window. */
  public TrainingOptions with(Map<String, String> changes) {
    Map<String, String> changed = new TreeMap<>(settings);
    changed.putAll(changes);
    changed.keySet().removeAll(RecipeOptions.NAMES);
    return new TrainingOptions(
        model, changed, recipe.with(changes), split, seed, repetitions, int8);
  }

  /** The names of the settings that have been given a value, those of the recipe included. */
  public Set<String> given() {
    Set<String> names = new HashSet<>(settings.keySet());
    names.addAll(recipe.given().keySet());
    return names;
  }

  /** Whether its split lets test windows overlap training windows. */
  public boolean leaks() {
    return Split.parse(split).kind() == Split.Kind.RANDOM_WINDOWS;
  }

  /** A sentence for each given setting that has no effect. */
  public List<String> warnings() {
    return architecture().unusedSettings().entrySet().stream()
        .filter(unused -> settings.containsKey(unused.getKey()))
        .map(
            unused ->
                "the setting " + unused.getKey() + " does nothing, since " + unused.getValue())
        .toList();
  }

  /** The same with another seed. */
  public TrainingOptions seeded(long other) {
    return new TrainingOptions(model, settings, recipe, split, other, repetitions, int8);
  }

  /** The architecture with its settings applied. */
  public Model architecture() {
    return architecture(model, settings);
  }

  private static Model architecture(String model, Map<String, String> settings) {
    Map<String, String> own = new TreeMap<>(settings);
    Model defaults = Models.named(model).defaults();
    return Settings.change(own.remove(Pairs.SETTING) == null ? defaults : defaults.forPairs(), own);
  }

  /**
   * The pairs to learn from single movements; empty to learn the gestures as they were recorded.
   */
  public Optional<Pairs> pairs() {
    return Optional.ofNullable(settings.get(Pairs.SETTING)).map(Pairs::parse);
  }
}
