package io.myostream.learning.evaluation;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.data.Example;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.model.Model;
import io.myostream.learning.model.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes the card of a model that has just been trained, as yet without scores. */
final class Cards {
  /** A gesture's full effort is the level that this share of its training windows stay under. */
  private static final double FULL_EFFORT_QUANTILE = 0.95;

  private Cards() {}

  static ModelCard of(
      TrainingOptions options, Model model, Examples training, long parameters, String split) {
    Map<String, String> settings = new LinkedHashMap<>();
    Settings.of(model).forEach(setting -> settings.put(setting.name(), setting.value()));
    List<Float> levels =
        switch (model.task()) {
          case GESTURES ->
              IntStream.range(0, training.gestures().size())
                  .mapToObj(gesture -> fullEffort(training, gesture))
                  .toList();
        };
    return new ModelCard(
        ModelCard.FORMAT_VERSION,
        options.model(),
        ModelCard.RecipeText.of(training.recipe()),
        training.gestures(),
        levels,
        settings,
        options.seed(),
        parameters,
        Repetition.fingerprint(training.stream().map(Example::repetition).distinct().toList()),
        split,
        Map.of(),
        model.task());
  }

  private static float fullEffort(Examples training, int gesture) {
    double[] levels =
        training.stream()
            .filter(example -> example.gesture() == gesture)
            .mapToDouble(example -> example.window().level())
            .sorted()
            .toArray();
    return (float) levels[(int) (FULL_EFFORT_QUANTILE * (levels.length - 1))];
  }
}
