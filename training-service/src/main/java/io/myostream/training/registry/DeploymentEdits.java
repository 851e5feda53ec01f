package io.myostream.training.registry;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.Micros;
import io.myostream.schemas.RecipeSpec;
import io.myostream.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Works out what a deployment becomes. It stores nothing. */
final class DeploymentEdits {
  private static final int MAX_HISTORY = 10;

  private final ModelFiles files;

  DeploymentEdits(ModelFiles files) {
    this.files = files;
  }

  /** The deployment after a change, or a refusal. A first change must name a model. */
  Deployment changed(String deviceId, Optional<Deployment> before, DeploymentChange change) {
    String modelId = change.modelId();
    String shadowId = change.shadowModelId();
    Deployment.Builder next =
        before
            .map(Deployment::newBuilder)
            .orElseGet(() -> Deployment.newBuilder().setDeviceId(deviceId));
    if (modelId != null) {
      serving(next, modelId)
          .setPreviousModelIds(
              before
                  .map(now -> history(now.getPreviousModelIds(), now.getModelId(), modelId))
                  .orElse(List.of()));
    }
    if (shadowId != null
        || Objects.equals(modelId, before.map(Deployment::getShadowModelId).orElse(""))) {
      shadowing(next, requireNonNullElse(shadowId, ""));
    }
    Map<String, String> settings =
        new TreeMap<>(before.map(Deployment::getControl).orElse(Map.of()));
    if (change.control() != null) {
      change.control().forEach((name, value) -> settings.compute(name, (key, old) -> value));
    }
    String eventsId = change.eventsModelId();
    if (eventsId != null) {
      beside(next, eventsId)
          .setPreviousEventsModelIds(
              before
                  .map(
                      now ->
                          history(
                              now.getPreviousEventsModelIds(), now.getEventsModelId(), eventsId))
                  .orElse(List.of()));
    }
    Deployment result = next.setControl(settings).build();
    DeploymentRules.require(result, shadowId != null, this::card);
    return result;
  }

  private static List<String> history(List<String> earlier, String present, String next) {
    List<String> ids = new ArrayList<>(earlier);
    if (!present.isEmpty() && !present.equals(next)) {
      ids.add(present);
    }
    return ids.subList(Math.max(0, ids.size() - MAX_HISTORY), ids.size());
  }

  /**
   * The change that gives a newly trained model its place. One of brief gestures runs beside a
   * model of another task, whichever came first. Settings that the device's new model cannot use
   * are cleared.
   */
  DeploymentChange installing(
      Optional<Deployment> before, String modelId, Map<String, String> settings) {
    ModelCard card = card(modelId);
    Map<String, @Nullable String> control = new TreeMap<>();
    control.putAll(settings);
    if (before.isEmpty()) {
      return new DeploymentChange(modelId, null, control, null);
    }
    String ownId = before.get().getModelId();
    if ((card.task() == Task.EVENTS) && !givesEvents(ownId)) {
      return new DeploymentChange(null, null, control, modelId);
    }
    LeftOverSettings.of(before.get().getControl(), card).forEach(name -> control.put(name, null));
    return new DeploymentChange(
        modelId, null, control, card.task() != Task.EVENTS && givesEvents(ownId) ? ownId : null);
  }

  private boolean givesEvents(String modelId) {
    return taskOf(modelId).equals(Optional.of(Task.EVENTS));
  }

  /** Empty for a model that is gone, or that a later release wrote: it can still be replaced. */
  private Optional<Task> taskOf(String modelId) {
    try {
      return files.find(modelId).map(entry -> ModelCard.fromJson(entry.getCard()).task());
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Back to an earlier model. That must always be possible, so what does not fit it is cleared. */
  Deployment rolledBack(Deployment now, String modelId, List<String> history) {
    Map<String, String> settings = new TreeMap<>(now.getControl());
    settings.keySet().removeAll(LeftOverSettings.of(now.getControl(), card(modelId)));
    Deployment.Builder next =
        serving(Deployment.newBuilder(now), modelId)
            .setPreviousModelIds(history)
            .setControl(settings);
    return (givesEvents(modelId) ? beside(next, "") : next).build();
  }

  private Deployment.Builder beside(Deployment.Builder deployment, String eventsId) {
    return deployment
        .setEventsModelId(eventsId)
        .setEventsRecipe(eventsId.isEmpty() ? null : recipe(card(eventsId)));
  }

  private void shadowing(Deployment.Builder deployment, String modelId) {
    RecipeSpec own = deployment.getRecipe();
    RecipeSpec recipe = modelId.isEmpty() ? null : recipe(card(modelId));
    if (recipe != null
        && (recipe.getChannels() != own.getChannels()
            || !Recipe.sameRate(recipe.getSampleRateHz(), own.getSampleRateHz()))) {
      throw new IllegalArgumentException(
          modelId
              + " needs "
              + Recipe.describe(recipe.getChannels(), recipe.getSampleRateHz())
              + ", unlike the device's own model");
    }
    deployment.setShadowModelId(modelId).setShadowRecipe(recipe);
  }

  /** A shadow of another task could not be compared with the new model, so it goes. */
  private Deployment.Builder serving(Deployment.Builder deployment, String modelId) {
    ModelCard card = card(modelId);
    if (deployment.hasShadowModelId()
        && taskOf(deployment.getShadowModelId()).filter(task -> task != card.task()).isPresent()) {
      deployment.setShadowModelId("").setShadowRecipe(null);
    }
    return deployment
        .setModelId(modelId)
        .setRecipe(recipe(card))
        .setEffortLevel(card.weakestEffort())
        .setDeployedAtMicros(Micros.now());
  }

  private ModelCard card(String modelId) {
    return ModelCard.fromJson(files.require(modelId).getCard());
  }

  private static RecipeSpec recipe(ModelCard card) {
    ModelCard.RecipeText recipe = card.recipe();
    return new RecipeSpec(
        recipe.channels(),
        recipe.sampleRateHz(),
        recipe.filter(),
        recipe.decimation(),
        recipe.window(),
        recipe.hop(),
        recipe.representation());
  }
}
