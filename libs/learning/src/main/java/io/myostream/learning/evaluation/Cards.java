package io.myostream.learning.evaluation;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.data.Example;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Pairs;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.model.Model;
import io.myostream.learning.model.Settings;
import java.util.LinkedHashMap;
import java.util.Map;

/** Writes the card of a model that has just been trained, as yet without scores. */
final class Cards {
  private Cards() {}

  static ModelCard of(
      TrainingOptions options,
      Model model,
      Examples training,
      long parameters,
      String split,
      WindowCache cache) {
    Map<String, String> settings = new LinkedHashMap<>();
    Settings.of(model).forEach(setting -> settings.put(setting.name(), setting.value()));
    settings.compute(Pairs.SETTING, (name, none) -> options.settings().get(name));
    EffortLevels levels =
        switch (model.task()) {
          case GESTURES, EVENTS, AXES -> EffortLevels.fit(training, cache);
        };
    return new ModelCard(
        ModelCard.FORMAT_VERSION,
        options.model(),
        ModelCard.RecipeText.of(training.recipe()),
        training.gestures(),
        levels.full(),
        settings,
        options.seed(),
        parameters,
        Repetition.fingerprint(training.stream().map(Example::repetition).distinct().toList()),
        split,
        Map.of(),
        model.task(),
        levels.min(),
        training.stream().anyMatch(one -> one.repetition().recording().info().ring()),
        training.get(0).repetition().recording().info().unit(),
        Repetition.subjectsOf(training.stream().map(Example::repetition).toList()));
  }
}
