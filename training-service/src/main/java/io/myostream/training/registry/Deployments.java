package io.myostream.training.registry;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.ModelCard;
import io.myostream.classifier.control.Control;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Micros;
import io.myostream.schemas.RecipeSpec;
import io.myostream.signal.recipe.Recipe;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Assigns models to devices. The live services follow the topic, so no restart is needed. */
@Singleton
public final class Deployments {
  private static final int MAX_HISTORY = 10;

  private final Table<Deployment> table;
  private final ModelFiles files;

  public Deployments(Table<Deployment> table, ModelFiles files) {
    this.table = table;
    this.files = files;
  }

  /** Makes a published model serve a device, which keeps its control settings. */
  public Deployment deploy(String deviceId, String modelId) {
    return change(deviceId, modelId, null, Map.of());
  }

  /**
   * Changes a deployment in one step, or not at all. Whatever is null stays.
   *
   * @param shadowId a model to run beside the device's own; empty for none
   * @param control settings by name; a null value restores the default
   */
  synchronized Deployment change(
      String deviceId,
      @Nullable String modelId,
      @Nullable String shadowId,
      Map<String, @Nullable String> control) {
    Optional<Deployment> before =
        modelId == null
            ? Optional.of(require(deviceId))
            : table.catchUp().get(Identifiers.require(deviceId, "deviceId"));
    Deployment.Builder next =
        before
            .map(Deployment::newBuilder)
            .orElseGet(() -> Deployment.newBuilder().setDeviceId(deviceId));
    if (modelId != null) {
      List<String> previous =
          new ArrayList<>(before.map(Deployment::getPreviousModelIds).orElse(List.of()));
      before.map(Deployment::getModelId).filter(id -> !id.equals(modelId)).ifPresent(previous::add);
      serving(next, modelId)
          .setPreviousModelIds(
              previous.subList(Math.max(0, previous.size() - MAX_HISTORY), previous.size()));
    }
    if (shadowId != null
        || Objects.equals(modelId, before.map(Deployment::getShadowModelId).orElse(""))) {
      shadowing(next, requireNonNullElse(shadowId, ""));
    }
    Map<String, String> settings =
        new TreeMap<>(before.map(Deployment::getControl).orElse(Map.of()));
    control.forEach((name, value) -> settings.compute(name, (key, old) -> value));
    Control.of(settings);
    return store(next.setControl(settings));
  }

  /** Brings back the model that served the device before. */
  synchronized Deployment rollBack(String deviceId) {
    Deployment now = require(deviceId);
    List<String> previous = new ArrayList<>(now.getPreviousModelIds());
    if (previous.isEmpty()) {
      throw new IllegalArgumentException(
          "the device '" + deviceId + "' has had no model before " + now.getModelId());
    }
    return store(
        serving(Deployment.newBuilder(now), previous.remove(previous.size() - 1))
            .setPreviousModelIds(previous));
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

  /** Deploys or shadows a candidate, unless the device has been given another model meanwhile. */
  public synchronized void promote(
      String deviceId, String currentId, String candidateId, boolean inShadow) {
    if (table.catchUp().get(deviceId).filter(now -> now.getModelId().equals(currentId)).isEmpty()) {
      return;
    }
    if (inShadow) {
      change(deviceId, null, candidateId, Map.of());
    } else {
      deploy(deviceId, candidateId);
    }
  }

  /** Takes models out of every deployment, and returns the devices that are left with none. */
  public synchronized List<String> removeModels(Set<String> modelIds) {
    List<String> leftWithoutModel = new ArrayList<>();
    for (Deployment now : list()) {
      Deployment.Builder next =
          Deployment.newBuilder(now)
              .setPreviousModelIds(
                  now.getPreviousModelIds().stream().filter(id -> !modelIds.contains(id)).toList());
      if (modelIds.contains(now.getShadowModelId())) {
        next.setShadowModelId("").setShadowRecipe(null);
      }
      if (modelIds.contains(now.getModelId())) {
        table.put(now.getDeviceId(), null);
        leftWithoutModel.add(now.getDeviceId());
      } else if (!next.build().equals(now)) {
        store(next);
      }
    }
    return leftWithoutModel;
  }

  synchronized void remove(String deviceId) {
    table.put(require(deviceId).getDeviceId(), null);
  }

  /** The devices that a model serves. */
  public List<String> servedBy(String modelId) {
    return list().stream()
        .filter(one -> one.getModelId().equals(modelId))
        .map(Deployment::getDeviceId)
        .toList();
  }

  List<Deployment> list() {
    return table.catchUp().values().sorted(Comparator.comparing(Deployment::getDeviceId)).toList();
  }

  Deployment require(String deviceId) {
    return table
        .catchUp()
        .get(deviceId)
        .orElseThrow(() -> new NotFoundException("the device '" + deviceId + "' has no model"));
  }

  private Deployment.Builder serving(Deployment.Builder deployment, String modelId) {
    ModelCard card = card(modelId);
    return deployment
        .setModelId(modelId)
        .setRecipe(recipe(card))
        .setEffortLevel(card.weakestEffort())
        .setDeployedAtMicros(Micros.now());
  }

  private Deployment store(Deployment.Builder builder) {
    Deployment deployment = builder.build();
    table.put(deployment.getDeviceId(), deployment);
    return deployment;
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
