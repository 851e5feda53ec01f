package io.myostream.training.registry;

import io.myostream.platform.kafka.ModelFiles;
import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.Identifiers;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/**
 * Assigns models to devices. The live services follow the topic, so no restart is needed.
 *
 * <p>Every change is a compare-and-set through {@link Table#update}, so none is made from a state
 * that another thread or replica has replaced.
 */
@Singleton
public final class Deployments {

  private final Table<Deployment> table;
  private final DeploymentEdits edits;

  public Deployments(Table<Deployment> table, ModelFiles files) {
    this.table = table;
    edits = new DeploymentEdits(files);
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
    if (change.modelId() == null && before.isEmpty()) {
      throw noModel(deviceId);
    }
    return edits.changed(deviceId, before, change);
  }

  /**
   * Gives a newly trained model its place on a device, with these control settings: one of brief
   * gestures runs beside the device's own. Returns a warning if that clears other settings.
   */
  public List<Warning> install(
      String deviceId, String modelId, Map<String, String> settings, boolean dryRun) {
    Optional<Deployment> seen = find(deviceId);
    Deployment after =
        apply(
            Identifiers.require(deviceId, "deviceId"),
            before ->
                Optional.of(changed(deviceId, before, edits.installing(before, modelId, settings))),
            dryRun);
    return seen.map(before -> lostSettings(before, after)).orElse(List.of());
  }

  /** A warning that names the settings which a change of model has cleared, if it has. */
  static List<Warning> lostSettings(Deployment before, Deployment after) {
    Set<String> lost = new TreeSet<>(before.getControl().keySet());
    lost.removeAll(after.getControl().keySet());
    return LeftOverSettings.warnings(before.getDeviceId(), lost);
  }

  /** A device's deployment, if it has one. */
  public Optional<Deployment> find(String deviceId) {
    return table.catchUp().get(deviceId);
  }

  /** Brings back the events model that ran beside the device's own before {@code seen}. */
  Deployment rollBackEvents(Deployment seen, boolean dryRun) {
    List<String> previous = seen.getPreviousEventsModelIds();
    if (previous.isEmpty()) {
      throw new IllegalArgumentException(
          "the device '" + seen.getDeviceId() + "' has had no other events model before");
    }
    DeploymentChange back = DeploymentChange.toEvents(previous.get(previous.size() - 1));
    return apply(
        seen.getDeviceId(),
        stored ->
            Optional.of(
                Deployment.newBuilder(changed(seen.getDeviceId(), stored, back))
                    .setPreviousEventsModelIds(previous.subList(0, previous.size() - 1))
                    .build()),
        dryRun);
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
                now -> edits.rolledBack(now, modelId, previous.subList(0, previous.size() - 1))),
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
                                deviceId, stored, promotion(now, currentId, candidateId, inShadow))
                            : now))
        .filter(
            now ->
                inShadow
                    ? candidateId.equals(now.getShadowModelId())
                    : servesSince(now, candidateId, Long.MAX_VALUE))
        .isPresent();
  }

  private static DeploymentChange promotion(
      Deployment now, String currentId, String candidateId, boolean inShadow) {
    if (now.getModelId().equals(currentId)) {
      return inShadow
          ? DeploymentChange.toShadow(candidateId)
          : DeploymentChange.toModel(candidateId);
    }
    if (inShadow) {
      throw new IllegalArgumentException(
          "an events model beside another has no shadow; deploy "
              + candidateId
              + " as its events model yourself");
    }
    return DeploymentChange.toEvents(candidateId);
  }

  private static boolean servesSince(Deployment now, String modelId, long sinceMicros) {
    return now.getEventsModelId().equals(modelId)
        || (now.getModelId().equals(modelId) && now.getDeployedAtMicros() <= sinceMicros);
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
                now.getPreviousModelIds().stream().filter(id -> !modelIds.contains(id)).toList())
            .setPreviousEventsModelIds(
                now.getPreviousEventsModelIds().stream()
                    .filter(id -> !modelIds.contains(id))
                    .toList());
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
}
