package io.myostream.training.registry;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.ModelCard;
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
import java.util.function.UnaryOperator;

/**
 * Assigns models to devices. The live services follow the topic, so no restart is needed.
 *
 * <p>Every change is a compare-and-set through {@link Table#update}, so none is made from a state
 * that another thread or replica has replaced.
 */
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
    return change(deviceId, DeploymentChange.toModel(modelId), false);
  }

  /**
   * Changes a deployment in one step, or not at all.
   *
   * @param dryRun whether to return the result without storing it
   */
  public Deployment change(String deviceId, DeploymentChange change, boolean dryRun) {
    return apply(
        Identifiers.require(deviceId, "deviceId"),
        before -> Optional.of(changed(deviceId, before, change)),
        dryRun);
  }

  private Deployment changed(
      String deviceId, Optional<Deployment> before, DeploymentChange change) {
    String modelId = change.modelId();
    String shadowId = change.shadowModelId();
    if (modelId == null && before.isEmpty()) {
      throw noModel(deviceId);
    }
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
    if (change.control() != null) {
      change.control().forEach((name, value) -> settings.compute(name, (key, old) -> value));
    }
    String eventsId = change.eventsModelId();
    if (eventsId != null) {
      next.setEventsModelId(eventsId)
          .setEventsRecipe(eventsId.isEmpty() ? null : recipe(card(eventsId)));
    }
    Deployment result = next.setControl(settings).build();
    DeploymentRules.require(result, shadowId != null, this::card);
    return result;
  }

  /**
   * Brings back the model that served the device before {@code seen}. If a promotion has come in
   * between, that is undone too: the caller wants neither the model that it saw nor its successor.
   */
  Deployment rollBack(Deployment seen, boolean dryRun) {
    List<String> previous = seen.getPreviousModelIds();
    String modelId = modelBefore(seen);
    return apply(
        seen.getDeviceId(),
        stored ->
            stored.map(
                now ->
                    serving(Deployment.newBuilder(now), modelId)
                        .setPreviousModelIds(previous.subList(0, previous.size() - 1))
                        .build()),
        dryRun);
  }

  /** The model that a rollback brings back, or a refusal. */
  static String modelBefore(Deployment now) {
    List<String> previous = now.getPreviousModelIds();
    if (previous.isEmpty()) {
      throw new IllegalArgumentException(
          "the device '" + now.getDeviceId() + "' has had no model before " + now.getModelId());
    }
    return previous.get(previous.size() - 1);
  }

  private Deployment apply(
      String deviceId, UnaryOperator<Optional<Deployment>> change, boolean dryRun) {
    return (dryRun ? change.apply(table.catchUp().get(deviceId)) : table.update(deviceId, change))
        .orElseThrow(() -> noModel(deviceId));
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

  /**
   * Deploys or shadows a candidate, unless the device's model has been set since {@code
   * sinceMicros}, as by a rollback. Returns whether the device has the candidate.
   */
  public boolean promote(
      String deviceId, String currentId, long sinceMicros, String candidateId, boolean inShadow) {
    return table
        .update(
            deviceId,
            stored ->
                stored.map(
                    now ->
                        servesSince(now, currentId, sinceMicros)
                            ? changed(
                                deviceId,
                                stored,
                                inShadow
                                    ? DeploymentChange.toShadow(candidateId)
                                    : DeploymentChange.toModel(candidateId))
                            : now))
        .filter(now -> candidateId.equals(inShadow ? now.getShadowModelId() : now.getModelId()))
        .isPresent();
  }

  private static boolean servesSince(Deployment now, String modelId, long sinceMicros) {
    return now.getModelId().equals(modelId) && now.getDeployedAtMicros() <= sinceMicros;
  }

  /** Takes models out of every deployment, and returns the devices that are left with none. */
  public List<String> removeModels(Set<String> modelIds) {
    List<String> leftWithoutModel = new ArrayList<>();
    for (Deployment seen : list()) {
      if (!without(seen, modelIds).equals(Optional.of(seen))
          && table
              .update(seen.getDeviceId(), stored -> stored.flatMap(now -> without(now, modelIds)))
              .isEmpty()) {
        leftWithoutModel.add(seen.getDeviceId());
      }
    }
    return leftWithoutModel;
  }

  private static Optional<Deployment> without(Deployment now, Set<String> modelIds) {
    if (modelIds.contains(now.getModelId())) {
      return Optional.empty();
    }
    Deployment.Builder next =
        Deployment.newBuilder(now)
            .setPreviousModelIds(
                now.getPreviousModelIds().stream().filter(id -> !modelIds.contains(id)).toList());
    if (modelIds.contains(now.getShadowModelId())) {
      next.setShadowModelId("").setShadowRecipe(null);
    }
    if (modelIds.contains(now.getEventsModelId())) {
      // Its wake setting stays, so a device that it woke now stays asleep.
      next.setEventsModelId("").setEventsRecipe(null);
    }
    return Optional.of(next.build());
  }

  void remove(String deviceId) {
    table.put(require(deviceId).getDeviceId(), null);
  }

  /** The devices that a model serves. */
  public List<String> servedBy(String modelId) {
    return servedBy(modelId, Long.MAX_VALUE);
  }

  /** The devices that a model has served without a break since a time. */
  public List<String> servedBy(String modelId, long sinceMicros) {
    return list().stream()
        .filter(one -> servesSince(one, modelId, sinceMicros))
        .map(Deployment::getDeviceId)
        .toList();
  }

  List<Deployment> list() {
    return table.catchUp().values().sorted(Comparator.comparing(Deployment::getDeviceId)).toList();
  }

  Deployment require(String deviceId) {
    return table.catchUp().get(deviceId).orElseThrow(() -> noModel(deviceId));
  }

  private static NotFoundException noModel(String deviceId) {
    return new NotFoundException("the device '" + deviceId + "' has no model");
  }

  private Deployment.Builder serving(Deployment.Builder deployment, String modelId) {
    ModelCard card = card(modelId);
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
