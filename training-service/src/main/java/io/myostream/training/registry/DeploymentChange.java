package io.myostream.training.registry;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is to change in a deployment. Whatever is left out stays.
 *
 * @param shadowModelId a model to compare with the device's own; empty for none
 * @param control settings by name; null restores a default
 * @param eventsModelId a model of brief gestures to run beside the device's own; empty for none
 */
public record DeploymentChange(
    @Nullable String modelId,
    @Nullable String shadowModelId,
    @Nullable Map<String, @Nullable String> control,
    @Nullable String eventsModelId) {
  /** Only the device's own model. */
  public static DeploymentChange toModel(String modelId) {
    return new DeploymentChange(modelId, null, null, null);
  }

  static DeploymentChange toEvents(String modelId) {
    return new DeploymentChange(null, null, null, modelId);
  }

  static DeploymentChange toShadow(String modelId) {
    return new DeploymentChange(null, modelId, null, null);
  }
}
