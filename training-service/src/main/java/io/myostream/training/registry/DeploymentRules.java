package io.myostream.training.registry;

import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.AxisSettings;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.EventSettings;
import io.myostream.schemas.Deployment;
import io.myostream.signal.recipe.Recipe;
import java.util.Locale;
import java.util.function.Function;

/** Refuses a deployment whose models and settings do not fit each other. */
final class DeploymentRules {
  private DeploymentRules() {}

  /** {@code newShadow} says whether the shadow has just been named, and so is to be checked too. */
  static void require(Deployment deployment, boolean newShadow, Function<String, ModelCard> cards) {
    Control control = Control.of(deployment.getControl());
    ModelCard own = cards.apply(deployment.getModelId());
    AxisSettings.requireFits(deployment.getControl(), own);
    String shadowId = deployment.getShadowModelId();
    if (newShadow && !shadowId.isEmpty() && cards.apply(shadowId).task() != own.task()) {
      throw new IllegalArgumentException(
          shadowId
              + " gives "
              + outputs(cards.apply(shadowId))
              + ", so it cannot be compared with a model that gives "
              + outputs(own));
    }
    String eventsId = deployment.getEventsModelId();
    ModelCard events = eventsId.isEmpty() ? null : cards.apply(eventsId);
    if (events != null) {
      requireBeside(eventsId, events, own);
    }
    EventSettings.requireFits(control, own.task() == Task.EVENTS ? own : events);
  }

  private static void requireBeside(String eventsId, ModelCard events, ModelCard own) {
    if (events.task() != Task.EVENTS) {
      throw new IllegalArgumentException(
          eventsId
              + " gives "
              + outputs(events)
              + ", so it cannot be the events model; train one on brief gestures");
    }
    if (own.task() == Task.EVENTS) {
      throw new IllegalArgumentException(
          "the device's own model gives events already, so it cannot have an events model beside"
              + " it");
    }
    ModelCard.RecipeText needs = events.recipe();
    if (!own.recipe().parse().fits(needs.channels(), needs.sampleRateHz())) {
      throw new IllegalArgumentException(
          "the events model "
              + eventsId
              + " needs "
              + Recipe.describe(needs.channels(), needs.sampleRateHz())
              + ", unlike the device's own model");
    }
  }

  private static String outputs(ModelCard card) {
    return card.task().name().toLowerCase(Locale.ROOT);
  }
}
